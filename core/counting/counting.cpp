#include "core/counting/counting.h"

#include <fmt/format.h>
#include <cmath>
#include <map>
#include <numeric>

#include "core/base/error.h"
#include "core/base/stopwatch.h"
#include "core/counting/automorphisms.h"
#include "core/counting/sampling/embedding_sampler.h"
#include "core/counting/template_count.h"
#include "runtime/memory/usage.h"
#include "runtime/scheduler/each_item.h"
#include "runtime/system/option_name.h"

namespace lode::internal {
namespace {

using Positions = std::vector<std::size_t>;  // Of templates.

// A template's result as numbers, which are all 0 on the ranks that have not counted it.
constexpr std::size_t kPackedNumbers = 8;

std::array<double, kPackedNumbers> packed(const Copies& copies, bool is_finished) {
  const std::array<double, 2> interval = copies.interval.value_or(std::array{-1.0, -1.0});
  return {is_finished ? 1.0 : 0.0,
          static_cast<double>(copies.method),
          copies.estimate,
          copies.standard_error.value_or(-1),
          interval[0],
          interval[1],
          static_cast<double>(copies.samples),
          copies.is_given_up ? 1.0 : 0.0};
}

// Returns whether it is finished.
bool unpack(const double* numbers, Copies& copies) {
  copies.method = static_cast<CountMethod>(static_cast<int>(numbers[1]));
  copies.estimate = numbers[2];
  copies.standard_error = numbers[3] < 0 ? std::nullopt : std::optional(numbers[3]);
  copies.interval =
      numbers[4] < 0 ? std::nullopt : std::optional(std::array{numbers[4], numbers[5]});
  copies.samples = static_cast<std::uint64_t>(numbers[6]);
  copies.is_given_up = numbers[7] > 0;
  return numbers[0] > 0;
}

// Exact counts and sampling come first. A tree is left to them only while they look cheaper than
// the least that colour coding could cost. Then a few colourings show what that really would.
class MethodChoice {
 public:
  MethodChoice(const LoadedGraphs& input, const Templates& templates, const CountQuery& query,
               CountProgress& progress, const RuntimeOptions& runtime,
               const MakeSharing& make_sharing, TemplateCounts& counts)
      : input_(input),
        templates_(templates),
        query_(query),
        progress_(progress),
        runtime_(runtime),
        make_sharing_(make_sharing),
        counts_(counts) {}

  void run() {
    Positions left(templates_.graphs.size());
    std::iota(left.begin(), left.end(), 0);
    counts_.copies.resize(left.size());
    const Parallel parallel = parallel_of(runtime_);
    parallel.for_ranges(left.size(), 64, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        counts_.copies[i].automorphisms = count_automorphisms(
            {templates_.graphs[i], input_.graphs.directed}, [&] { parallel.check_stop(); });
      }
    });
    if (query_.method != CountMethod::kColours) {
      const Stopwatch indexing;
      network_.emplace(input_.graphs, templates_, query_.tuning, parallel);
      counts_.run.index_seconds += indexing.seconds();
      left = count_each(left, [&](std::size_t i) { return first_limit(templates_.graphs[i]); });
    }
    std::map<std::size_t, Positions> by_size;
    for (const std::size_t i : left) by_size[templates_.graphs[i].labels.size()].push_back(i);
    for (auto& [size, trees] : by_size) {
      if (!network_ || query_.by_vertex) continue;
      const Work limit = work_of_colours(trees);
      const std::size_t count = trees.size();
      trees = count_each(
          trees, [&](std::size_t /*i*/) { return limit == kEndlessWork ? limit : limit / count; });
    }
    network_.reset();
    for (const auto& [size, trees] : by_size) {
      if (!trees.empty()) count_by_colours(trees);
    }
  }

 private:
  Work first_limit(const PlainGraph& graph) const {
    if (query_.method != CountMethod::kAuto || !suits_colour_coding(graph)) return kEndlessWork;
    // Colourings say something of every vertex, where a draw says something of a few. So for counts
    // by vertex, only a cheap exact count is better.
    if (query_.by_vertex) return 0;
    const auto vertices = static_cast<double>(graph.labels.size());
    double arcs = 0;
    for (const LabelId label : graph.labels) {
      arcs += static_cast<double>(network_->arcs(network_->vertices_of(label)).size()) / vertices;
    }
    const double widest_row = std::exp2(vertices - 1) / std::sqrt(2 * vertices);
    constexpr double kWorkOfStart = 2e6;
    return to_work(kWorkOfStart + kFewestColourings * arcs * (vertices + widest_row / 4));
  }

  // The number of templates whose tables fit in memory at once.
  std::size_t count_at_once(const Positions& positions) const {
    std::uint64_t each = 1;  // Two samplers may live at once.
    for (const std::size_t i : positions) {
      each = std::max(each, 2 * EmbeddingSampler::bytes_needed(*network_, templates_.graphs[i]));
    }
    const std::uint64_t rows =
        query_.by_vertex
            ? positions.size() + std::min<std::size_t>(positions.size(), runtime_.threads)
            : 0;
    const std::uint64_t needed =
        resident_memory_bytes() + each + rows * network_->input_size() * sizeof(double);
    if (needed > query_.memory_bytes) {
      throw LimitError(fmt::format(
          "counting needs {} MiB, and the limit is {} MiB; use a smaller template, {}or raise {}",
          (needed >> 20) + 1, query_.memory_bytes >> 20,
          query_.by_vertex ? "leave out " + option_name("per_vertex") + ", " : "",
          option_name("memory_limit")));
    }
    return std::min<std::uint64_t>(runtime_.threads, 1 + (query_.memory_bytes - needed) / 2 / each);
  }

  // Counts exactly or by sampling, and returns the templates that would pass their limits. Ranks
  // take templates in turn if there are many, and otherwise share the work on each.
  template <class LimitOf>
  Positions count_each(const Positions& positions, const LimitOf& limit_of) {
    const std::unique_ptr<CountSharing> ranks = make_sharing_();
    const bool takes_turns =
        ranks->turns() == 1 ||
        (positions.size() >= std::size_t{4} * ranks->turns() && !query_.by_vertex);
    RankTurns alone;
    const CountContext context{*network_, query_, progress_, takes_turns ? alone : *ranks,
                               query_.tuning.exact_allowance / templates_.graphs.size()};
    const std::size_t at_once =
        std::min(count_at_once(positions), takes_turns ? positions.size() : 1);
    std::vector<double> results(positions.size() * kPackedNumbers);
    std::atomic<std::size_t> next = takes_turns ? ranks->turn() : 0;
    const auto take_templates = [&](std::size_t /*item*/, Worker& worker) {
      for (std::size_t i = 0;
           (i = next.fetch_add(takes_turns ? ranks->turns() : 1)) < positions.size();) {
        Copies& copies = counts_.copies[positions[i]];
        const bool is_finished = count_template(context, templates_.graphs[positions[i]],
                                                limit_of(positions[i]), worker, copies);
        if (is_finished && query_.by_vertex) copies.by_vertex.resize(network_->input_size());
        progress_.templates += is_finished ? 1 : 0;
        std::ranges::copy(packed(copies, is_finished), &results[i * kPackedNumbers]);
      }
    };
    const Stopwatch counting;
    counts_.run.runtime.append(run_each_item(at_once, take_templates, runtime_));
    counts_.run.search_seconds += counting.seconds();
    if (!counts_.run.runtime.complete) throw Cancelled();
    if (takes_turns) ranks->add_up(results);
    Positions left;
    for (std::size_t i = 0; i < positions.size(); ++i) {
      if (!unpack(&results[i * kPackedNumbers], counts_.copies[positions[i]])) {
        left.push_back(positions[i]);
      }
    }
    return left;
  }

  TreeCounts colour(const Positions& trees, const CountQuery& query) {
    Templates group{{}, templates_.vertex_labels, templates_.edge_labels};
    for (const std::size_t i : trees) group.graphs.push_back(templates_.graphs[i]);
    TreeCounts counts = count_trees(input_, group, query, progress_, runtime_, *make_sharing_());
    counts_.run.runtime.append(counts.run.runtime);
    counts_.run.index_seconds += counts.run.index_seconds;
    counts_.run.search_seconds += counts.run.search_seconds;
    counts_.run.instruction_set = counts.run.instruction_set;
    return counts;
  }

  Work work_of_colours(const Positions& trees) try {
    constexpr std::uint64_t kPilotColourings = 6;
    CountQuery query = query_;
    query.iterations = kPilotColourings;
    query.seed = Random(query_.seed).next();
    const TreeCounts pilot = colour(trees, query);
    if (!pilot.run.runtime.complete) throw Cancelled();
    const auto vertices = static_cast<std::uint32_t>(templates_.graphs[trees[0]].labels.size());
    double colourings = kFewestColourings;
    for (const Estimate& copies : pilot.copies) {
      const double deviations = 2 * copies.standard_error().value_or(0) / query_.error;
      colourings = std::max(
          colourings, copies.mean() > 0 ? kPilotColourings * std::pow(deviations / copies.mean(), 2)
                                        : 3 / colourful_chance(vertices));
    }
    constexpr double kWorkOfStart = 1000;
    const ColouringCost& each = pilot.each_colouring;
    return to_work(colourings * (kWorkOfStart + each.operations / 10 + each.bytes_moved / 14));
  } catch (const LimitError&) {
    // Ranks could differ in whether the tables fit, and would then be out of step.
    if (make_sharing_()->turns() > 1) throw;
    return kEndlessWork;
  }

  void count_by_colours(const Positions& trees) {
    const TreeCounts counts = colour(trees, query_);
    counts_.each_colouring = counts.each_colouring;
    for (std::size_t tree = 0; tree < trees.size() && counts.copies[0].samples() > 0; ++tree) {
      const Estimate& estimate = counts.copies[tree];
      Copies& copies = counts_.copies[trees[tree]];
      copies = {CountMethod::kColours, copies.automorphisms, estimate.mean(),
                estimate.standard_error()};
      if (const std::optional<double> margin = estimate.margin(query_.confidence)) {
        copies.interval = {std::max(0.0, estimate.mean() - *margin), estimate.mean() + *margin};
      }
      if (counts.is_impossible[tree]) copies.set_exact(0);
      copies.samples = estimate.samples();
      copies.by_vertex.reserve(counts.by_vertex.size() / trees.size());
      for (std::size_t i = tree; i < counts.by_vertex.size(); i += trees.size()) {
        copies.by_vertex.push_back(counts.by_vertex[i]);
      }
    }
    if (!counts.run.runtime.complete) throw Cancelled();
    progress_.templates += trees.size();
  }

  const LoadedGraphs& input_;
  const Templates& templates_;
  const CountQuery& query_;
  CountProgress& progress_;
  const RuntimeOptions& runtime_;
  const MakeSharing& make_sharing_;
  TemplateCounts& counts_;
  std::optional<PairNetwork> network_;
};

}  // namespace

TemplateCounts count_templates(const LoadedGraphs& input, const Templates& templates,
                               const CountQuery& query, CountProgress& progress,
                               const RuntimeOptions& runtime, const MakeSharing& make_sharing) {
  if (input.graphs.labels.size() > kMostIds) {
    throw InputError(
        fmt::format("the network has over {} vertices, which is the limit; split it", kMostIds));
  }
  TemplateCounts counts;
  try {
    MethodChoice(input, templates, query, progress, runtime, make_sharing, counts).run();
  } catch (const Cancelled&) {
    counts.run.runtime.complete = false;
  } catch (const Stopped&) {
    counts.run.runtime.complete = false;
  }
  return counts;
}

}  // namespace lode::internal
