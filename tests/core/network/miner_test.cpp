#include "core/network/miner.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>
#include <thread>

#include "tests/support/collector.h"
#include "tests/support/random_query.h"
#include "tests/support/schedulings.h"

namespace lode::internal::test {
namespace {

struct NetworkMethod {
  const char* name;
  NetworkTuning tuning;
  RuntimeOptions runtime;
};

const std::array<NetworkMethod, 7> kNetworkMethods = {{
    {"default", {}, {}},
    {"restarts", {.first_budget = 0, .parents_per_batch = 3}, {}},
    {"split patterns", {.first_budget = 1, .words_per_piece = 1, .searches_per_piece = 2}, {4}},
    {"twins", {.fewest_twins = 2}, {}},
    {"general search", {.direct_index_bytes = 0, .ordered_rounds = 0}, {}},
    {"general restarts", {.first_budget = 0, .ordered_rounds = 0}, {}},
    {"ordered search", {.first_budget = 0, .ordered_rounds = UINT32_MAX}, {}},
}};

std::unique_ptr<Collector> collect_network(const GraphSet& graphs, const Query& query,
                                           const NetworkMethod& method = kNetworkMethods[0]) {
  auto collector = std::make_unique<Collector>(graphs);
  Progress progress;
  EXPECT_TRUE(mine_network(graphs, query, collector.get(), progress, method.runtime, method.tuning)
                  .runtime.complete);
  return collector;
}

Answers mined_network(const TestGraphs& graphs, bool directed, const Query& query,
                      const NetworkMethod& method = kNetworkMethods[0]) {
  return collect_network(to_graph_set(graphs, directed), query, method)->answers();
}

// Returns the number of patterns.
std::size_t expect_network_oracle(const TestGraphs& graphs, bool directed, const Query& query) {
  const Answers expected = network_oracle(graphs, directed, query);
  for (const NetworkMethod& method : kNetworkMethods) {
    EXPECT_EQ(mined_network(graphs, directed, query, method), expected)
        << "method: " << method.name;
  }
  return expected.size();
}

std::multiset<std::array<std::uint64_t, 3>> sizes_and_supports(const TestGraph& graph,
                                                               const Query& query) {
  const GraphSet graphs = to_graph_set({graph}, false);
  const auto collector = collect_network(graphs, query);
  std::multiset<std::array<std::uint64_t, 3>> found;
  for (const Collector::Item& item : collector->items()) {
    found.insert({item.graph.size(), item.graph.edges.size(), item.answer.support});
  }
  return found;
}

class NetworkMiner : public testing::TestWithParam<bool> {
 protected:
  static bool directed() { return GetParam(); }
};

INSTANTIATE_TEST_SUITE_P(Direction, NetworkMiner, testing::Bool());

TEST_P(NetworkMiner, MatchesTheOracleOnMultigraphs) {
  std::size_t patterns = 0;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Query query = random_query(random);
    const std::uint32_t size = query.max_edges <= 4 ? 12 : 5;
    const RandomShape shape{2 + random.below(size), 2 + random.below(size), 1 + random.below(2), 2,
                            directed()};
    const TestGraphs graphs{
        as_multigraph(random_graph(shape, random), seed % 3 != 0, seed % 3 != 1, random)};
    patterns += expect_network_oracle(graphs, directed(), query);
    const GraphSet set = to_graph_set(graphs, directed());
    const auto collector = collect_network(set, query);
    for (const Collector::Item& item : collector->items()) {
      EXPECT_TRUE(query.embeddings == 0 || are_right_embeddings(item.embeddings, item.graph, graphs,
                                                                directed(), query.embeddings));
    }
  }
  EXPECT_GT(patterns, 300);
}

TEST_P(NetworkMiner, MatchesTheOracleOnSmallRandomNetworks) {
  std::size_t patterns = 0;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const RandomShape shape{3 + random.below(8), 4 + random.below(9), 1 + random.below(3),
                            1 + random.below(2), directed()};
    TestGraphs graphs(1 + random.below(3));
    for (TestGraph& graph : graphs) graph = random_graph(shape, random);
    patterns += expect_network_oracle(graphs, directed(), {.min_support = 1 + random.below(3)});
  }
  EXPECT_GT(patterns, 3000);
}

TEST_P(NetworkMiner, MatchesTheOracleOnLargerNetworksWithinSizeBounds) {
  std::size_t patterns = 0;
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const TestGraph graph = random_graph(
        {70 + random.below(100), 130, 1 + random.below(3), 1 + random.below(2), directed()},
        random);
    patterns += expect_network_oracle({graph}, directed(),
                                      {.min_support = 2 + random.below(6),
                                       .min_edges = random.below(3),
                                       .max_edges = 3 + random.below(3),
                                       .max_vertices = 3 + random.below(4)});
  }
  EXPECT_GT(patterns, 200);
}

// Leaves of two hubs compete for shared neighbours, which only matching can settle.
TEST_P(NetworkMiner, MatchesTheOracleAroundHubs) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    TestGraph graph = path(3);
    for (std::uint32_t leaf = 3; leaf < 9; ++leaf) {
      graph.labels.emplace_back(random.below(4) == 0 ? "rare" : "leaf");
      for (std::uint32_t hub = 0; hub < 3; ++hub) {
        if (random.below(2) == 0) graph.edges.push_back({hub, leaf});
      }
    }
    expect_network_oracle({shuffled(graph, directed(), random)}, directed(),
                          {.min_support = 1 + seed % 2, .max_edges = 8});
  }
}

TEST_P(NetworkMiner, MatchesTheOracleWithMoreTwinsThanAPatternCanUse) {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    TestGraph graph = random_graph({5, 5, 2, 1, directed(), true}, random);
    for (int group = 0; group < 2; ++group) {
      const std::uint32_t hub = random.below(4);
      const std::string label = graph.labels[random.below(5)];
      for (std::uint32_t twins = 3 + random.below(4); twins > 0; --twins) {
        graph.edges.push_back({hub, graph.size(), "e0"});
        if (group == 0) graph.edges.push_back({graph.size(), 4, "e0"});
        graph.labels.push_back(label);
      }
    }
    expect_network_oracle({shuffled(graph, directed(), random)}, directed(),
                          {.min_support = 1 + seed % 3, .max_edges = 4});
  }
}

TEST_P(NetworkMiner, MatchesTheOracleOnSymmetricNetworks) {
  for (const TestGraph& graph : {clique(5), star(6), grid(3, 3), cycle(7), path(9)}) {
    EXPECT_GT(expect_network_oracle({graph}, directed(), {.min_support = 1}), 5);
  }
  expect_network_oracle({clique(5), grid(2, 4), cycle(4), star(5)}, directed(), {.min_support = 4});
}

// Few vertices of the label have each type, so relations and stored domains take their list forms.
TEST_P(NetworkMiner, MatchesTheOracleWhereTypesAreRare) {
  Random random(3);
  TestGraphs graphs(6, random_graph({6, 8, 1, 3, directed(), true}, random));
  graphs.insert(graphs.begin() + 3, random_graph({20'000, 0, 1, 1}, random));
  graphs.push_back(random_graph({30, 40, 1, 3, directed()}, random));
  EXPECT_GT(expect_network_oracle(graphs, directed(), {.min_support = 7, .max_edges = 4}), 5);
}

TEST_P(NetworkMiner, GivesOneAnswerUnderRenumberingForLargePatterns) {
  Random random(8);
  const TestGraph graph = random_graph({60, 66, 1, 1, directed(), true}, random);
  const Query query{.min_support = directed() ? 3U : 9U, .max_edges = directed() ? 7U : 8U};
  const Answers expected = mined_network({graph}, directed(), query);
  ASSERT_GT(
      std::ranges::count_if(
          expected, [](const auto& entry) { return std::ranges::count(entry.first, 'v') >= 7; }),
      10);
  for (const NetworkMethod& method : kNetworkMethods) {
    EXPECT_EQ(mined_network({shuffled(graph, directed(), random)}, directed(), query, method),
              expected)
        << method.name;
  }
}

TEST_P(NetworkMiner, FindsTheSamePatternsWithLowerBoundsAndUnderEveryScheduling) {
  Random random(5);
  const TestGraphs graphs = {random_graph({80, 110, 2, 1, directed()}, random)};
  Query query{.min_support = 4, .max_edges = 4};
  Answers expected = network_oracle(graphs, directed(), query);
  for (const auto& [name, scheduling] : all_schedulings()) {
    EXPECT_EQ(mined_network(graphs, directed(), query,
                            {"", kNetworkMethods[2].tuning, {3, {}, scheduling}}),
              expected)
        << name;
  }
  query.lower_bounds = true;
  for (auto& [name, answer] : expected) answer.support = 4;
  EXPECT_EQ(mined_network(graphs, directed(), query), expected);
}

TEST(NetworkSupport, OneEdgeBetweenEqualLabelsHasSupportTwo) {
  const Answers expected = {{canonical_name(path(2), false), {2, {}}}};
  EXPECT_EQ(mined_network({path(2)}, false, {.min_support = 2}), expected);
  EXPECT_TRUE(mined_network({path(2)}, true, {.min_support = 2}).empty());
}

TEST(NetworkSupport, AStarWithAHundredThousandLeaves) {
  std::multiset<std::array<std::uint64_t, 3>> expected{{2, 1, 100'001}};
  EXPECT_EQ(sizes_and_supports(star(100'000), {.min_support = 2}), expected);
  for (std::uint64_t leaves = 2; leaves <= 12; ++leaves) expected.insert({leaves + 1, leaves, 1});
  EXPECT_EQ(sizes_and_supports(star(100'000), {.min_support = 1, .max_edges = 12}), expected);
}

// Each failing search would otherwise try every follower, for every follower.
TEST(NetworkSupport, TwoHubsWithTheSameFollowers) {
  const auto two_hubs = [](std::uint32_t followers) {
    TestGraph graph = star(followers);
    for (std::uint32_t follower = 1; follower <= followers; ++follower) {
      graph.edges.push_back({follower, followers + 1});
    }
    graph.labels.emplace_back("0");
    return graph;
  };
  // Six followers allow every pattern. A support is then 2 for the hubs, or else at least 6.
  Answers expected = network_oracle({two_hubs(6)}, false, {.min_support = 2, .max_edges = 6});
  for (auto& [name, answer] : expected) answer.support += answer.support >= 6 ? 30'000 - 6 : 0;
  EXPECT_EQ(mined_network({two_hubs(30'000)}, false, {.min_support = 2, .max_edges = 6}), expected);
}

// Along a path of 24, the middle of
// a path of n vertices has 25 - n images, and two middles together one more.
TEST(NetworkSupport, LongPathsAndRings) {
  std::multiset<std::array<std::uint64_t, 3>> in_path;
  std::multiset<std::array<std::uint64_t, 3>> in_ring{{24, 24, 24}};
  for (std::uint64_t n = 2; n <= 24; ++n) {
    in_path.insert({n, n - 1, 25 - n + (n % 2 == 0 ? 1 : 0)});
    in_ring.insert({n, n - 1, 24});
  }
  EXPECT_EQ(sizes_and_supports(path(24), {.min_support = 1}), in_path);
  EXPECT_EQ(sizes_and_supports(cycle(24), {.min_support = 1}), in_ring);
}

// There are 1, 2, 6, 21, 112 and 853 connected graphs on 2 to 7 vertices (OEIS A001349).
TEST(NetworkSupport, ACliqueHoldsEveryConnectedGraphAtEveryVertex) {
  const auto found = sizes_and_supports(clique(30), {.min_support = 30, .max_vertices = 7});
  EXPECT_EQ(found.size(), 1 + 2 + 6 + 21 + 112 + 853);
}

TEST(StoppedNetwork, ReportsAnIncompleteRun) {
  const std::stop_source stop;
  Progress progress;
  const std::jthread stopper([&] {
    while (progress.patterns() < 100) std::this_thread::yield();
    stop.request_stop();
  });
  EXPECT_FALSE(mine_network(to_graph_set({grid(12, 12)}, false), {}, nullptr, progress,
                            {2, stop.get_token()})
                   .runtime.complete);
}

}  // namespace
}  // namespace lode::internal::test
