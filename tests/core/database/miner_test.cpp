#include "core/database/miner.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>
#include <thread>

#include "tests/support/collector.h"
#include "tests/support/instruction_sets.h"
#include "tests/support/random_query.h"
#include "tests/support/schedulings.h"

namespace lode::internal::test {
namespace {

struct Method {
  const char* name;
  DatabaseTuning tuning;
  unsigned threads = 1;
  Scheduling scheduling;
};

// Every path through the miner, each forced in turn.
const std::array<Method, 19> kMethods = {{
    {"default", {}},
    {"two words", {.narrowest_form = Form::kTwoWords}},
    {"four words", {.narrowest_form = Form::kFourWords}},
    {"sparse", {.narrowest_form = Form::kSparse}},
    {"fallback", {.rows_per_graph = 0, .rows_per_edge = 0}},
    {"fallback for some graphs", {.rows_per_graph = 3, .rows_per_edge = 0}},
    {"no slots", {.least_slot_share = 2}},
    {"slots", {.least_slot_share = 0, .fewest_slot_rows = 0, .slot_divisor = UINT32_MAX}},
    {"shared slots with fallback",
     {.rows_per_graph = 3,
      .rows_per_edge = 0,
      .segment_rows = 9,
      .least_slot_share = 0,
      .fewest_slot_rows = 0},
     3},
    {"projected slots",
     {.fewest_projected_graphs = 1,
      .projection_ratio = 1,
      .least_slot_share = 0,
      .fewest_slot_rows = 0}},
    {"scans", {.least_slot_share = 2, .most_probes = 0}},
    {"sparse scans", {.narrowest_form = Form::kSparse, .most_probes = 0}},
    {"probes", {.most_probes = UINT32_MAX}},
    {"projections", {.fewest_projected_graphs = 1, .projection_ratio = 1}},
    {"shared projections",
     {.narrowest_form = Form::kTwoWords,
      .rows_per_graph = 6,
      .rows_per_edge = 0,
      .segment_rows = 4,
      .fewest_projected_graphs = 2,
      .projection_ratio = 2,
      .most_probes = 1},
     3},
    {"leaf_sampling", {.fewest_rows_for_sampling = 0, .sample_divisor = 2}},
    {"shared leaf sampling with fallback",
     {.rows_per_graph = 4,
      .rows_per_edge = 0,
      .segment_rows = 2,
      .fewest_rows_for_sampling = 0,
      .sample_divisor = 1},
     3},
    {"split patterns", {.segment_rows = 2, .most_probes = 2}, 3},
    {"split fallback", {.rows_per_graph = 4, .rows_per_edge = 0, .segment_rows = 1}, 8},
}};

std::unique_ptr<Collector> collect(const GraphSet& graphs, const Query& query,
                                   const Method& method) {
  auto collector = std::make_unique<Collector>(graphs);
  Progress progress;
  const RunStats run = mine_database(graphs, query, collector.get(), progress,
                                     {method.threads, {}, method.scheduling}, method.tuning);
  EXPECT_TRUE(run.runtime.complete);
  EXPECT_EQ(progress.patterns(), collector->items().size());
  return collector;
}

Answers mined(const TestGraphs& graphs, bool directed, const Query& query,
              const Method& method = kMethods[0]) {
  return collect(to_graph_set(graphs, directed), query, method)->answers();
}

// Returns the number of patterns.
std::size_t expect_oracle_answers(const TestGraphs& graphs, bool directed, const Query& query) {
  const Answers expected = database_oracle(graphs, directed, query);
  for (const Method& method : kMethods) {
    EXPECT_EQ(mined(graphs, directed, query, method), expected) << "method: " << method.name;
  }
  return expected.size();
}

TestGraphs random_database(bool directed, Random& random) {
  const std::uint32_t vertex_labels = 1 + random.below(3);
  const std::uint32_t edge_labels = 1 + random.below(2);
  TestGraphs graphs(2 + random.below(7));
  for (TestGraph& graph : graphs) {
    graph = random_graph(
        {random.below(8), 3 + random.below(9), vertex_labels, edge_labels, directed}, random);
  }
  return graphs;
}

class DatabaseMiner : public testing::TestWithParam<bool> {
 protected:
  static bool directed() { return GetParam(); }
};

INSTANTIATE_TEST_SUITE_P(Direction, DatabaseMiner, testing::Bool());

TEST_P(DatabaseMiner, MatchesTheOracleOnRandomDatabases) {
  std::size_t patterns = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    patterns += expect_oracle_answers(random_database(directed(), random), directed(),
                                      {.min_support = 1 + random.below(3), .occurrences = true});
  }
  EXPECT_GT(patterns, 2000);
}

TEST_P(DatabaseMiner, MatchesTheOracleOnMultigraphs) {
  std::size_t patterns = 0;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const RandomShape shape{2 + random.below(4), 2 + random.below(4), 1 + random.below(3), 2,
                            directed()};
    const TestGraph common =
        as_multigraph(random_graph(shape, random), seed % 3 != 0, seed % 3 != 1, random);
    TestGraphs graphs(2 + random.below(5));
    for (TestGraph& graph : graphs) {
      graph = random.below(3) == 0
                  ? as_multigraph(random_graph(shape, random), seed % 3 != 0, seed % 3 != 1, random)
                  : shuffled(common, directed(), random);
      if (random.below(2) == 0 && !graph.edges.empty()) graph.edges.pop_back();
    }
    const Query query = random_query(random);
    patterns += expect_oracle_answers(graphs, directed(), query);
    const GraphSet set = to_graph_set(graphs, directed());
    const auto collector = collect(set, query, kMethods[seed % kMethods.size()]);
    for (const Collector::Item& item : collector->items()) {
      EXPECT_TRUE(query.embeddings == 0 || are_right_embeddings(item.embeddings, item.graph, graphs,
                                                                directed(), query.embeddings));
    }
  }
  EXPECT_GT(patterns, 500);
}

// Here most patterns have one row a graph, so counts are inferred and rows are borrowed.
TEST_P(DatabaseMiner, MatchesTheOracleOnNearCopiesWithManyLabels) {
  std::size_t patterns = 0;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    TestGraph original{{"0"}, {}};
    const std::uint32_t labels = 4 + random.below(12);
    for (std::uint32_t vertex = 1; vertex < 8; ++vertex) {
      original.labels.push_back(std::to_string(random.below(labels)));
      original.edges.push_back({random.below(std::min(vertex, 3U)), vertex});
    }
    if (seed % 2 == 0) original.edges.push_back({3 + random.below(4), 7});
    TestGraphs graphs(4, original);
    for (TestGraph& graph : graphs) {
      if (random.below(2) == 0) {
        graph.labels[random.below(8)] = std::to_string(random.below(labels));
      }
    }
    patterns += expect_oracle_answers(graphs, directed(),
                                      {.min_support = 2 + random.below(2), .occurrences = true});
  }
  EXPECT_GT(patterns, 2000);
}

TEST_P(DatabaseMiner, KeepsToSizeBounds) {
  for (std::uint64_t seed = 100; seed < 140; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Query query{.min_support = 1 + random.below(2),
                      .min_edges = random.below(3),
                      .max_edges = random.below(7),
                      .max_vertices = 1 + random.below(5),
                      .occurrences = true};
    expect_oracle_answers(random_database(directed(), random), directed(), query);
  }
}

// Twins abound where few labels meet many leaves, or many edges.
TEST_P(DatabaseMiner, MatchesTheOracleOnGraphsFullOfTwins) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    TestGraphs graphs;
    for (int i = 0; i < 3; ++i) {
      TestGraph graph = random_graph({3, 4, 2, 1, directed(), true}, random);
      for (int copies = 0; copies < 3; ++copies) {
        const std::uint32_t original = random.below(graph.size());
        const std::uint32_t twin = graph.size();
        graph.labels.push_back(graph.labels[original]);
        for (const TestEdge& edge : std::vector(graph.edges)) {
          if (edge.from == original) graph.edges.push_back({twin, edge.to, edge.label});
          if (edge.to == original) graph.edges.push_back({edge.from, twin, edge.label});
        }
        if (random.below(2) == 0) continue;
        graph.edges.push_back({original, twin, "e0"});
        if (directed()) graph.edges.push_back({twin, original, "e0"});
      }
      graphs.push_back(shuffled(graph, directed(), random));
    }
    expect_oracle_answers(graphs, directed(),
                          {.min_support = 2, .max_edges = directed() ? 4U : 5U});
  }
}

TEST_P(DatabaseMiner, MatchesTheOracleOnCliquesStarsGridsAndCycles) {
  const TestGraphs graphs = {clique(5),  clique(4), star(6),  star(4), grid(3, 3),
                             grid(2, 4), cycle(6),  cycle(3), path(7)};
  EXPECT_GT(expect_oracle_answers(graphs, directed(), {.min_support = 1}), 100);
  expect_oracle_answers(graphs, directed(), {.min_support = 3, .max_edges = 6});
}

// More types at one label than a type mask has bits.
TEST_P(DatabaseMiner, MatchesTheOracleOnLargeAlphabets) {
  Random random(5);
  TestGraphs graphs;
  for (int i = 0; i < 150; ++i) {
    graphs.push_back(random_graph({5, 7, 30, 3, directed()}, random));
    graphs.back().labels[0] = graphs.back().labels[1] = "hub";
  }
  EXPECT_GT(expect_oracle_answers(graphs, directed(), {.min_support = 1, .max_edges = 4}), 1000);
  expect_oracle_answers(graphs, directed(), {.min_support = 2, .occurrences = true});
}

TEST_P(DatabaseMiner, MatchesTheOracleAroundEachWordBoundary) {
  Random random(7);
  TestGraphs graphs;
  for (const std::uint32_t vertices : {63U, 64U, 65U, 128U, 129U, 256U, 257U}) {
    graphs.push_back(random_graph({vertices, vertices + 5, 3, 1, directed(), true}, random));
  }
  for (const TestGraph& graph : graphs) {
    SCOPED_TRACE(graph.size());
    const Query query{.max_edges = 3};
    EXPECT_EQ(mined({graph}, directed(), query), database_oracle({graph}, directed(), query));
  }
  expect_oracle_answers(graphs, directed(),
                        {.min_support = 4, .max_edges = 3, .occurrences = true});
}

TEST_P(DatabaseMiner, GivesOneAnswerUnderRenumberingAndRelabelling) {
  Random random(11);
  TestGraphs graphs;
  for (int i = 0; i < 12; ++i) {
    graphs.push_back(random_graph({12, 15, 2, 2, directed(), true}, random));
  }
  const Query query{.min_support = 2, .max_edges = 8};
  const Answers expected = mined(graphs, directed(), query);
  ASSERT_GT(expected.size(), 200);

  // Extra copies of single edges change which types are rare, and so the canonical form, but they
  // lie in one graph of their own and change no support of a larger pattern.
  for (int round = 0; round < 4; ++round) {
    TestGraphs changed;
    for (const TestGraph& graph : graphs) changed.push_back(shuffled(graph, directed(), random));
    changed.emplace_back();
    const TestEdge common = graphs[0].edges[static_cast<std::size_t>(round)];
    for (std::uint32_t i = 0; i < 200; ++i) {
      changed.back().labels.push_back(graphs[0].labels[common.from]);
      changed.back().labels.push_back(graphs[0].labels[common.to]);
      changed.back().edges.push_back({2 * i, 2 * i + 1, common.label});
    }
    const auto swap_labels = [](TestGraph& graph) {
      for (std::string& label : graph.labels) label = label == "v0" ? "v1" : "v0";
      for (TestEdge& edge : graph.edges) edge.label = edge.label == "e0" ? "e1" : "e0";
    };
    std::for_each(changed.begin(), changed.end(), swap_labels);
    const GraphSet set = to_graph_set(changed, directed());
    const auto collector = collect(set, query, kMethods[0]);
    Answers found;
    for (Collector::Item item : collector->items()) {
      swap_labels(item.graph);
      const std::string name = canonical_name(item.graph, directed());
      found[name] =
          item.graph.edges.size() == 1 && expected.contains(name) ? expected.at(name) : item.answer;
    }
    EXPECT_EQ(found, expected);
  }
}

TEST_P(DatabaseMiner, MatchesTheOracleInEachInstructionSet) {
  Random random(3);
  TestGraphs graphs;
  for (int i = 0; i < 90; ++i) graphs.push_back(random_graph({6, 7, 2, 2, directed()}, random));
  const Query query{.min_support = 3};
  const Answers expected = database_oracle(graphs, directed(), query);
  std::set<std::string> names;
  const int sets = for_each_instruction_set([&] {
    Progress progress;
    names.insert(mine_database(to_graph_set(graphs, directed()), query, nullptr, progress, {})
                     .instruction_set);
    for (const Method& method : kMethods) {
      EXPECT_EQ(mined(graphs, directed(), query, method), expected) << method.name;
    }
  });
  EXPECT_EQ(names.size(), sets);
}

TEST_P(DatabaseMiner, MatchesTheOracleUnderEveryScheduling) {
  Random random(4);
  TestGraphs graphs;
  for (int i = 0; i < 40; ++i) graphs.push_back(random_graph({6, 8, 2, 1, directed()}, random));
  const Query query{.min_support = 3, .occurrences = true};
  const Answers expected = database_oracle(graphs, directed(), query);
  const DatabaseTuning tuning{
      .segment_rows = 8, .fewest_projected_graphs = 4, .projection_ratio = 2};
  for (const auto& [name, scheduling] : all_schedulings()) {
    EXPECT_EQ(mined(graphs, directed(), query, {"", tuning, 4, scheduling}), expected) << name;
  }
}

TEST(DirectedDatabase, FindsChainsCyclesTwoWayPairsAndPatternsWithNoRoot) {
  const TestGraph two_way{{"0", "0"}, {{0, 1}, {1, 0}}};
  const TestGraph two_labels{{"0", "0"}, {{0, 1, "a"}, {1, 0, "b"}}};
  const TestGraph no_root{{"0", "0", "0", "0"}, {{0, 1}, {2, 1}, {2, 3}}};
  const TestGraph feed_forward{{"0", "0", "0"}, {{0, 1}, {1, 2}, {0, 2}}};
  for (const TestGraph& graph :
       {path(5), cycle(3), cycle(5), two_way, two_labels, no_root, feed_forward}) {
    const TestGraphs graphs = {graph, graph, star(3)};
    expect_oracle_answers(graphs, true, {.min_support = 2});
    EXPECT_EQ(mined(graphs, true, {.min_support = 2}).at(canonical_name(graph, true)).support, 2);
  }
  EXPECT_EQ(mined({cycle(3), feed_forward}, true, {.min_support = 2}).size(), 2);  // Arc and chain.
}

TEST(LargeDatabase, MatchesTheOracleWithSeventyThousandVertices) {
  Random random(1);
  TestGraph large = path(70'000);
  for (std::string& label : large.labels) label = std::to_string(random.below(40));
  large.edges.push_back({69'997, 69'999});
  large.labels[69'997] = large.labels[69'998] = large.labels[69'999] = "0";
  const TestGraphs graphs = {large, clique(3), path(4)};
  const Query query{.max_edges = 2, .occurrences = true};
  const Answers expected = database_oracle(graphs, false, query);
  EXPECT_EQ(mined(graphs, false, query, {"two threads", {}, 2}), expected);
  EXPECT_EQ(mined(graphs, false, {.min_support = 2}).at(canonical_name(clique(3), false)).support,
            2);
}

std::multiset<std::pair<std::size_t, std::size_t>> sizes_of(const Collector& collector) {
  std::multiset<std::pair<std::size_t, std::size_t>> sizes;
  for (const Collector::Item& item : collector.items()) {
    sizes.emplace(item.graph.size(), item.graph.edges.size());
  }
  return sizes;
}

TEST(LargePattern, ARingOf130HoldsEachPathAndItself) {
  std::multiset<std::pair<std::size_t, std::size_t>> expected{{130, 130}};
  for (std::size_t edges = 1; edges < 130; ++edges) expected.emplace(edges + 1, edges);
  const GraphSet graphs = to_graph_set({cycle(130), cycle(130)}, false);
  for (const Method& method : {kMethods[0], kMethods[3], kMethods[4]}) {
    EXPECT_EQ(sizes_of(*collect(graphs, {.min_support = 2}, method)), expected) << method.name;
  }
}

TEST(LargePattern, StarsDoNotBlowUp) {
  std::multiset<std::pair<std::size_t, std::size_t>> expected;
  for (std::size_t edges = 1; edges <= 150; ++edges) expected.emplace(edges + 1, edges);
  const GraphSet graphs = to_graph_set({star(150), star(70'000)}, false);
  EXPECT_EQ(sizes_of(*collect(graphs, {.min_support = 2}, kMethods[0])), expected);
}

// There are 1, 2, 6, 21, 112 and 853 connected graphs on 2 to 7 vertices (OEIS A001349), and
// 2, 13 and 199 weakly connected digraphs on 2 to 4 (A003085).
TEST(LargePattern, ACliqueHoldsEveryConnectedGraph) {
  TestGraph two_way = clique(4);
  for (const TestEdge& edge : clique(4).edges) two_way.edges.push_back({edge.to, edge.from});
  const GraphSet undirected = to_graph_set({clique(7)}, false);
  const GraphSet directed = to_graph_set({two_way}, true);
  for (const Method& method : kMethods) {
    EXPECT_EQ(collect(undirected, {}, method)->items().size(), 1 + 2 + 6 + 21 + 112 + 853)
        << method.name;
    EXPECT_EQ(collect(directed, {}, method)->items().size(), 2 + 13 + 199) << method.name;
  }
}

TEST(DenseDatabase, RowsStayWithinTheBudget) {
  Random random(2);
  TestGraphs graphs;
  for (int i = 0; i < 10; ++i) graphs.push_back(random_graph({50, 900, 1, 1}, random));
  Progress progress;
  const RunStats run = mine_database(to_graph_set(graphs, false),
                                     {.min_support = 10, .max_vertices = 6}, nullptr, progress, {});
  EXPECT_EQ(progress.patterns(), 1 + 2 + 6 + 21 + 112);
  EXPECT_LT(run.runtime.workers[0].arena_peak_bytes,
            2 << 20);  // All embeddings would take terabytes.
}

// Dense patterns spend their time in the minimality test, which must hear of the stop too.
TEST(StoppedDatabase, ReportsAnIncompleteRun) {
  const GraphSet graphs = to_graph_set({clique(20)}, false);
  for (const int milliseconds : {0, 300}) {
    const std::stop_source stop;
    const std::jthread stopper([&] {
      std::this_thread::sleep_for(std::chrono::milliseconds(milliseconds));
      stop.request_stop();
    });
    Progress progress;
    EXPECT_FALSE(
        mine_database(graphs, {}, nullptr, progress, {2, stop.get_token()}).runtime.complete);
  }
}

}  // namespace
}  // namespace lode::internal::test
