#include "core/api/src/mining/folding.h"

#include <algorithm>

#include "core/base/random.h"
#include "core/database/match/match.h"

namespace lode::internal {
namespace {

// The least hashes of the graphs that hold a pattern. They are a random sample of those, and all of
// them if there are few.
struct HolderSample {
  static constexpr std::size_t kSize = 256;

  explicit HolderSample(std::span<const GraphId> graphs)
      : holders(graphs.size()), hashes(graphs.size()) {
    std::ranges::transform(graphs, hashes.begin(), mix_bits);
    const auto kept = hashes.begin() + static_cast<std::ptrdiff_t>(std::min(kSize, holders));
    std::partial_sort(hashes.begin(), kept, hashes.end());
    hashes = {hashes.begin(), kept};
  }

  bool overlaps(const HolderSample& other) const {
    const auto [fewer, more] = std::minmax(holders, other.holders);
    if (fewer == 0 || static_cast<double>(fewer) < kLeastOverlap * static_cast<double>(more)) {
      return false;
    }
    double both = 0;
    double either = 0;
    for (std::size_t i = 0, j = 0; either < kSize && either - both <= (1 - kLeastOverlap) * kSize &&
                                   (i < hashes.size() || j < other.hashes.size());
         ++either) {
      const std::uint64_t own = i < hashes.size() ? hashes[i] : UINT64_MAX;
      const std::uint64_t theirs = j < other.hashes.size() ? other.hashes[j] : UINT64_MAX;
      both += own == theirs ? 1 : 0;
      i += own <= theirs ? 1 : 0;
      j += theirs <= own ? 1 : 0;
    }
    return both >= kLeastOverlap * either;
  }

  std::size_t holders;
  std::vector<std::uint64_t> hashes;
};

GraphSet graphs_of(const LoadedGraphs& patterns, std::span<const ReportedPattern> chosen) {
  std::vector<GraphId> ids(chosen.size());
  std::ranges::transform(chosen, ids.begin(), &ReportedPattern::id);
  return subset_of(patterns.graphs, ids);
}

PatternFacts common_facts(const LoadedGraphs& patterns) {
  return patterns.facts_of(0) != nullptr ? *patterns.facts_of(0) : PatternFacts{};
}

// Small graphs show a match best. Most are of the focus class, if there is one, and some are not.
std::vector<GraphId> choose_examples(std::vector<GraphId> holders, const GraphSet& graphs,
                                     const std::string& focus) {
  constexpr std::ptrdiff_t kExamples = 8;
  constexpr std::ptrdiff_t kOthers = 2;
  const auto others = std::partition(holders.begin(), holders.end(),
                                     [&](GraphId id) { return graphs.class_name(id) == focus; });
  const std::ptrdiff_t in_focus =
      std::min(others - holders.begin(), kExamples - std::min(kOthers, holders.end() - others));
  std::vector<GraphId> examples;
  const auto take = [&](auto begin, auto end, std::ptrdiff_t count) {
    std::ranges::partial_sort(begin, begin + count, end, {}, [&](GraphId id) {
      return std::pair(graphs.graph(id).labels.size(), id);
    });
    examples.insert(examples.end(), begin, begin + count);
  };
  take(holders.begin(), others, in_focus);
  take(others, holders.end(), std::min(kExamples - in_focus, holders.end() - others));
  return examples;
}

// Each pattern is searched in its own examples alone.
void add_images(const LoadedGraphs& patterns, const MatchJob& all, ReportedPattern& pattern,
                std::span<const GraphId> examples) {
  const GraphSet one = subset_of(patterns.graphs, {&pattern.id, 1});
  const GraphSet few = subset_of(all.graphs, examples);
  const RuntimeOptions alone{.threads = 1, .stop = all.runtime.stop};
  match_by_pattern({one, all.patterns_file, few, alone, 1, false, {}, all.whole_rings},
                   [&](GraphId /*id*/, const Match& match) {
                     for (std::size_t start = 0; start < match.embeddings.size();
                          start += one.labels.size() + 1) {
                       const auto images =
                           std::span(match.embeddings).subspan(start + 1, one.labels.size());
                       pattern.examples.push_back(
                           {examples[match.embeddings[start]], {images.begin(), images.end()}});
                     }
                   });
}

}  // namespace

void fold_by_graphs(const LoadedGraphs& patterns, const std::string& name, const GraphSet& graphs,
                    const RuntimeOptions& runtime, std::span<ReportedPattern> chosen) {
  // Examples take most of a page's bytes, so only the best patterns get them.
  constexpr std::size_t kMostWithExamples = 500;
  const PatternFacts facts = common_facts(patterns);
  const GraphSet wanted = graphs_of(patterns, chosen);
  const MatchJob job{wanted, name, graphs, runtime, 0, false, {}, facts.whole_rings};
  std::vector<std::pair<std::size_t, HolderSample>> leaders;
  match_by_pattern(job, [&](GraphId position, const Match& match) {
    HolderSample sample(match.graphs);
    const auto leader = std::ranges::find_if(
        leaders, [&](const auto& item) { return item.second.overlaps(sample); });
    const bool leads = leader == leaders.end();
    if (!leads) chosen[position].folded_under = leader->first;
    if (leads) leaders.emplace_back(position, std::move(sample));
    if ((leads ? leaders.size() - 1 : position) < kMostWithExamples && !match.graphs.empty()) {
      add_images(patterns, job, chosen[position],
                 choose_examples(match.graphs, graphs, facts.focus));
    }
  });
}

void fold_by_parts(const LoadedGraphs& patterns, const std::string& name,
                   const RuntimeOptions& runtime, std::span<ReportedPattern> chosen) {
  const GraphSet wanted = graphs_of(patterns, chosen);
  const auto support = [&](std::size_t position) {
    const PatternFacts* const facts = patterns.facts_of(chosen[position].id);
    return facts != nullptr ? static_cast<double>(facts->support) : 0;
  };
  std::vector<std::vector<std::size_t>> leaders_holding(chosen.size());  // By part.
  const MatchJob job{wanted, name,  wanted, runtime,
                     0,      false, {},     common_facts(patterns).whole_rings};
  match_by_graph(job, [&](const FeatureRows& rows) {
    for (std::size_t row = 0; row + 1 < rows.starts.size(); ++row) {
      const std::size_t position = rows.first_graph + row;
      const std::span parts(rows.patterns.data() + rows.starts[row],
                            rows.patterns.data() + rows.starts[row + 1]);
      std::size_t& under = chosen[position].folded_under;
      for (const GraphId part : parts) {
        for (const std::size_t leader : leaders_holding[part]) {
          if (support(leader) + support(position) >= (1 + kLeastOverlap) * support(part)) {
            under = std::min(under, leader);
          }
        }
      }
      for (const GraphId part : parts) {
        if (under == position && support(position) >= kLeastOverlap * support(part)) {
          leaders_holding[part].push_back(position);
        }
      }
    }
  });
}

}  // namespace lode::internal
