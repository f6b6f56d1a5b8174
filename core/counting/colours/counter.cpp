#include "core/counting/colours/counter.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <mutex>

#include "core/base/error.h"
#include "core/base/stopwatch.h"
#include "runtime/memory/usage.h"
#include "runtime/scheduler/each_item.h"
#include "runtime/system/option_name.h"

namespace lode::internal {
namespace {

// Runs colourings in batches. If the tables are small, each thread has its own ColourfulCount and
// takes whole colourings. Otherwise all threads work on the stages of one colouring.
class Colourings {
 public:
  Colourings(const Plan& plan, const Host& host, const CountQuery& query, CountProgress& progress,
             const RuntimeOptions& runtime, CountSharing& sharing, TreeCounts& counts)
      : plan_(plan),
        query_(query),
        progress_(progress),
        runtime_(runtime),
        sharing_(sharing),
        counts_(counts),
        fetch_rows_(sharing.row_fetcher()),
        trees_(plan.automorphisms.size()),
        chance_(colourful_chance(plan.colours)) {
    for (std::uint64_t left = count_instances(host); left > 0; --left) {
      instances_.emplace_back(plan, host, query.by_vertex);
    }
    if (instances_.size() == 1) instances_[0].share_tables(parallel_of(runtime));
    vertex_sums_.resize(instances_[0].by_vertex().size());
    counts_.copies.resize(trees_);
  }

  // The stopping rule is applied only after numbers of colourings that depend on the samples alone,
  // so the numbers of threads and ranks do not change the result.
  void run() {
    constexpr double kBatchSeconds = 0.2;
    constexpr std::uint64_t kMostSamplesHeld = 1 << 20;
    std::uint64_t batch =
        std::uint64_t{sharing_.turns()} * (fetch_rows_ ? 1 : kColouringsInFirstBatch);
    for (std::uint64_t goal = query_.iterations.value_or(kFewestColourings); done() < goal;) {
      progress_.planned = goal;
      const Stopwatch watch;
      run_batch(std::min(batch, goal - done()));
      if (sharing_.broadcast(watch.seconds() < kBatchSeconds) &&
          batch * trees_ < kMostSamplesHeld) {
        batch *= 2;
      }
      progress_.error = widest_error();
      if (done() == goal && !query_.iterations) goal = next_goal();
    }
  }

  std::vector<double> mean_by_vertex() {
    for (double& sum : vertex_sums_) sum /= chance_ * static_cast<double>(done());
    return std::move(vertex_sums_);
  }

 private:
  static constexpr std::uint64_t kColouringsInFirstBatch = 8;

  std::uint64_t done() const { return counts_.copies[0].samples(); }

  std::uint64_t count_instances(const Host& host) const {
    constexpr std::uint64_t kSmallTables = 16 << 20;
    const std::uint64_t instance_bytes =
        ColourfulCount::bytes_needed(plan_, host, query_.by_vertex);
    std::uint64_t messages = 0;
    for (const Stage& stage : plan_.stages) {
      if (stage.table) messages = std::max(messages, sharing_.bytes_to_fetch(*stage.table));
    }
    const std::uint64_t needed = resident_memory_bytes() + instance_bytes + messages +
                                 runtime_.threads * ColourfulCount::bytes_for_each_worker(plan_) +
                                 (query_.by_vertex ? 2 * sizeof(double) * host.size() * trees_ : 0);
    if (needed > query_.memory_bytes) {
      throw LimitError(
          fmt::format("counting needs {} MiB, and the limit is {} MiB; use a smaller template, "
                      "{}split the tables among more machines with mpiexec and {}, or raise {}",
                      (needed >> 20) + 1, query_.memory_bytes >> 20,
                      query_.by_vertex ? "leave out " + option_name("per_vertex") + ", " : "",
                      option_name("distribute", "data"), option_name("memory_limit")));
    }
    if (fetch_rows_ || instance_bytes > kSmallTables) return 1;
    return std::min<std::uint64_t>(runtime_.threads,
                                   1 + (query_.memory_bytes - needed) / 2 / (instance_bytes + 1));
  }

  void run_batch(std::uint64_t size) {
    const std::uint64_t first = done();
    std::vector<double> samples(size * trees_);
    std::vector<std::uint8_t> is_counted(size);
    std::atomic<std::uint64_t> next = sharing_.turn();
    const auto run_instance = [&](std::size_t instance, Worker& worker) {
      for (std::uint64_t i = 0; (i = next.fetch_add(sharing_.turns())) < size;) {
        worker.check_cancelled();
        std::ranges::copy(
            instances_[instance].run({query_.seed, first + i, plan_.colours}, worker, fetch_rows_),
            &samples[i * trees_]);
        is_counted[i] = 1;
        progress_.samples += sharing_.turns();
        if (!query_.by_vertex) continue;
        const std::lock_guard lock(mutex_);
        std::ranges::transform(vertex_sums_, instances_[instance].by_vertex(), vertex_sums_.begin(),
                               std::plus<>());
      }
    };
    counts_.run.runtime.append(run_each_item(instances_.size(), run_instance, runtime_));

    const bool is_whole = counts_.run.runtime.complete;
    if (is_whole) sharing_.add_up(samples);
    for (std::size_t i = 0; i < samples.size(); ++i) {
      if (is_whole || (is_counted[i / trees_] != 0 && !fetch_rows_)) {
        counts_.copies[i % trees_].add(samples[i] / chance_);
      }
    }
    progress_.samples = done();
    if (!is_whole) throw Cancelled();
  }

  double error_of(const Estimate& copies) const {
    return copies.mean() > 0 ? copies.standard_error().value_or(0) / copies.mean() : 0;
  }

  double widest_error() const {
    const Estimate& widest = *std::ranges::max_element(
        counts_.copies, {}, [&](const Estimate& copies) { return error_of(copies); });
    return error_of(widest) > 0 ? widest.margin(query_.confidence).value_or(0) / widest.mean() : 0;
  }

  std::uint64_t next_goal() const {
    const auto so_far = static_cast<double>(done());
    const double excess = progress_.error / query_.error;
    double needed = excess > 1 ? so_far * std::max(1.1, excess * excess) : 0;
    // If a tree has not been seen, sampling goes on until even a single copy would have been seen
    // with the requested confidence.
    for (std::size_t tree = 0; tree < trees_; ++tree) {
      if (counts_.copies[tree].mean() > 0 || counts_.is_impossible[tree]) continue;
      needed = std::max(needed, std::log1p(-query_.confidence) / std::log1p(-chance_));
    }
    return static_cast<std::uint64_t>(std::ceil(std::min(needed, 4 * so_far)));
  }

  const Plan& plan_;
  const CountQuery& query_;
  CountProgress& progress_;
  const RuntimeOptions& runtime_;
  CountSharing& sharing_;
  TreeCounts& counts_;
  ColourfulCount::FetchRows fetch_rows_;
  std::size_t trees_;
  double chance_;
  std::deque<ColourfulCount> instances_;
  std::mutex mutex_;
  std::vector<double> vertex_sums_;
};

// A collective.
std::vector<bool> find_impossible(const Templates& templates, const Host& host,
                                  CountSharing& sharing) {
  const std::size_t vertices = templates.vertices();
  std::vector<double> candidates;
  for (const PlainGraph& tree : templates.graphs) {
    std::vector<std::uint32_t> degrees(vertices);
    for (const Edge& edge : tree.edges) {
      ++degrees[edge.from];
      ++degrees[edge.to];
    }
    for (std::size_t i = 0; i < vertices; ++i) {
      candidates.push_back(static_cast<double>(host.candidates(tree.labels[i], degrees[i]).size()));
    }
  }
  sharing.add_up(candidates);
  std::vector<bool> is_impossible(templates.graphs.size());
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    if (candidates[i] == 0) is_impossible[i / vertices] = true;
  }
  return is_impossible;
}

}  // namespace

std::vector<double> CountSharing::collect(const Host& host, std::span<const double> sums,
                                          std::size_t trees, std::uint64_t vertices) {
  std::vector<double> rows(vertices * trees);
  for (VertexId vertex = 0; vertex < host.size(); ++vertex) {
    std::ranges::copy(sums.subspan(vertex * trees, trees), &rows[host.id(vertex) * trees]);
  }
  return rows;
}

TreeCounts count_trees(const LoadedGraphs& input, const Templates& templates,
                       const CountQuery& query, CountProgress& progress,
                       const RuntimeOptions& runtime, CountSharing& sharing) {
  const Stopwatch indexing;
  const Host host(input.graphs, templates, sharing.part(), parallel_of(runtime));
  sharing.begin(host);
  const Plan plan(templates, host, query.by_vertex);
  TreeCounts counts{
      .is_impossible = find_impossible(templates, host, sharing),
      .each_colouring = {plan.operations, plan.bytes_moved, plan.table_values * sizeof(double)}};
  Colourings colourings(plan, host, query, progress, runtime, sharing, counts);
  counts.run.index_seconds = indexing.seconds();
  counts.run.instruction_set = choose_block_kernels().instruction_set;

  const Stopwatch counting;
  try {
    colourings.run();
  } catch (const Cancelled&) {
    counts.run.runtime.complete = false;
  }
  counts.run.search_seconds = counting.seconds();
  const bool is_alone = sharing.turns() == 1 && !sharing.row_fetcher();
  if (query.by_vertex && (counts.run.runtime.complete || is_alone)) {
    counts.by_vertex =
        sharing.collect(host, colourings.mean_by_vertex(), templates.graphs.size(), input.vertices);
  }
  return counts;
}

}  // namespace lode::internal
