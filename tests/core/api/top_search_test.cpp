#include "core/api/src/dispatch/top_search.h"

#include <gtest/gtest.h>

#include <set>

#include "tests/support/collector.h"
#include "tests/support/random_query.h"
#include "tests/support/ranks.h"

namespace lode::internal::test {
namespace {

std::vector<Score> scores_of(const Answers& answers) {
  std::vector<Score> scores;
  for (const auto& [name, answer] : answers) {
    scores.push_back(
        score_of(answer.support, static_cast<std::uint32_t>(std::ranges::count(name, '>'))));
  }
  std::ranges::sort(scores, std::greater<>());
  return scores;
}

class OnRanksTop : public OnRanks {
 protected:
  // Without a distribution, each rank searches alone.
  Answers search(const std::string& path, Setting setting, bool directed, const Query& query,
                 const TopQuery& top, std::optional<Distribution> distribution,
                 unsigned threads) const {
    PhaseStats phase_stats(cluster());
    const DistributionOptions options;
    const DistributedContext context{cluster(), options, phase_stats};
    const LocalInput input = load_local_input({path,
                                               {{.directed = directed, .keeps_loops = true}},
                                               setting,
                                               distribution.value_or(Distribution::kPatterns),
                                               0},
                                              context, {});
    const RuntimeOptions runtime{threads};
    MiningJob job{input.loaded, setting, runtime};
    if (distribution) job.ranks.emplace(MiningJob::OnRanks{input, context});
    Collector collector(input.loaded.graphs);
    Progress progress;
    std::uint64_t least = 0;
    EXPECT_TRUE(
        run_top_search(job, query, top, cluster().is_root() ? &collector : nullptr, progress, least)
            .runtime.complete);
    return collector.answers();
  }
};

TEST_F(OnRanksTop, GivesTheOraclesBestWithAndWithoutTies) {
  std::size_t broken_ties = 0;
  for (std::uint32_t seed = 0; seed < (cluster().size() == 1 ? 140 : 12); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed + 1000 * cluster().size());
    const bool directed = seed / 2 % 2 == 1;
    const Setting setting = seed % 2 == 1 ? Setting::kNetwork : Setting::kDatabase;
    TestGraphs graphs(setting == Setting::kNetwork ? 2 : 5);
    for (TestGraph& graph : graphs) {
      graph = as_multigraph(random_graph({5, 6, 1 + random.below(2), 1, directed}, random),
                            seed % 5 == 0, seed % 7 == 0, random);
    }
    const std::string path = shared_file("input", to_tve(graphs));
    Query query = random_query(random);
    query.min_edges = std::min(random.below(3), query.max_edges);
    if (seed % 3 == 0) query.selection = Selection::kAll;
    const Answers all =
        (setting == Setting::kDatabase ? database_oracle : network_oracle)(graphs, directed, query);
    const std::uint64_t k = 1 + random.below(15);
    const Answers with_ties = search(path, setting, directed, query,
                                     {.k = k, .held_ties = seed % 4}, std::nullopt, 1 + seed % 3);
    const Answers best = search(path, setting, directed, query, {k, false}, std::nullopt, 1);
    const Answers threaded = search(path, setting, directed, query, {k, false}, std::nullopt, 3);
    const Answers shared =
        search(path, setting, directed, query, {k, false}, Distribution::kPatterns, 2);
    const Answers split =
        search(path, setting, directed, query, {k, false}, Distribution::kData, 1);
    // Whichever rank finds a further tie must know which ones the root has already reported.
    const Answers shared_ties = search(path, setting, directed, query, {.k = k, .held_ties = 0},
                                       Distribution::kPatterns, 1);
    if (!cluster().is_root()) continue;
    EXPECT_EQ(shared_ties, with_ties);
    EXPECT_EQ(with_ties, top_of(all, k));
    std::vector<Score> expected = scores_of(all);
    broken_ties += expected.size() > k && expected[k] == expected[k - 1] ? 1 : 0;
    expected.resize(std::min(expected.size(), k));
    EXPECT_EQ(scores_of(best), expected);
    for (const auto& [name, answer] : best) {
      EXPECT_TRUE(all.contains(name) && all.at(name) == answer);
    }
    EXPECT_EQ(threaded, best);
    EXPECT_EQ(shared, best);
    EXPECT_EQ(split, best);
  }
  EXPECT_TRUE(cluster().size() > 1 || broken_ties > 10);
}

}  // namespace
}  // namespace lode::internal::test
