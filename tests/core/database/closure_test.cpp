#include <gtest/gtest.h>
#include "core/database/miner.h"
#include "tests/support/collector.h"
#include "tests/support/oracle.h"

namespace lode::internal::test {
namespace {

std::size_t expect_selections(const TestGraphs& graphs, bool directed, Query query,
                              const DatabaseTuning& tuning = {},
                              const RuntimeOptions& runtime = {}) {
  const GraphSet set = to_graph_set(graphs, directed);
  std::size_t patterns = 0;
  for (const Selection selection : {Selection::kClosed, Selection::kMaximal}) {
    query.selection = selection;
    Collector collector(set);
    Progress progress;
    mine_database(set, query, &collector, progress, runtime, tuning);
    EXPECT_EQ(collector.answers(), database_oracle(graphs, directed, query));
    patterns += progress.patterns();
  }
  return patterns;
}

// Graphs that share most of one, so that many extensions fit every embedding.
TestGraphs variations(bool directed, Random& random) {
  const TestGraph whole = random_graph({6 + random.below(2), 7 + random.below(3),
                                        2 + random.below(3), 1 + random.below(2), directed, true},
                                       random);
  TestGraphs graphs(2 + random.below(3), whole);
  for (TestGraph& graph : graphs) {
    std::erase_if(graph.edges, [&](const TestEdge&) { return random.below(7) == 0; });
    // A second vertex of the same label takes over one edge, which opens a ring.
    if (graph.edges.empty() || random.below(2) == 0) continue;
    TestEdge& moved = graph.edges[random.below(static_cast<std::uint32_t>(graph.edges.size()))];
    graph.labels.push_back(graph.labels[std::exchange(moved.to, graph.size())]);
  }
  return graphs;
}

TEST(Closure, PruningLosesNothing) {
  std::size_t patterns = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool directed = seed % 3 == 0;
    const Query query{.min_support = 1 + random.below(2),
                      .min_edges = random.below(2),
                      .max_vertices = seed % 7 == 0 ? 5 : kUnbounded,
                      .occurrences = true,
                      .shape = seed % 5 < 3 ? Shape::kGraphs : static_cast<Shape>(seed % 5 - 2)};
    const DatabaseTuning tuning{.narrowest_form = kForms[seed % 4],
                                .rows_per_graph = seed % 11 == 0 ? 2U : 1024U,
                                .rows_per_edge = 0,
                                .segment_rows = 1 + random.below(9),
                                .fewest_projected_graphs = 1,
                                .projection_ratio = 1};
    patterns += expect_selections(variations(directed, random), directed, query, tuning,
                                  {1 + random.below(2)});
  }
  EXPECT_GT(patterns, 1500);
}

// Rings of few labels, of which the graphs have changed a little, give paths of either kind: those
// that always close a ring, and ambiguous ones.
TEST(Closure, PruningAtRingsAndUnderBoundsLosesNothing) {
  std::size_t patterns = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool directed = seed % 4 == 0;
    TestGraphs graphs = variations(directed, random);
    for (TestGraph& graph : graphs) {
      if (seed % 5 == 0 && graph.edges.size() < 7) {
        graph = as_multigraph(graph, true, false, random);
      }
    }
    const Query query{.min_support = 2,
                      .max_edges = seed % 3 == 0 ? 3 + random.below(6) : kUnbounded,
                      .max_vertices = seed % 7 == 0 ? 4 + random.below(4) : kUnbounded};
    patterns +=
        expect_selections(graphs, directed, query, {.narrowest_form = kForms[seed / 4 % 4]});
  }
  EXPECT_GT(patterns, 500);
}

// In both graphs, a-b always comes with b-c. Yet a-b, a-d, d-c is closed, as b's neighbour is the
// pattern's own c in one graph only.
TEST(Closure, AnEdgeOnARingDoesNotEndTheSearch) {
  std::vector<std::string> labels{"a", "b", "c", "d"};
  do {
    const TestGraph ring{labels, {{0, 1}, {1, 2}, {0, 3}, {3, 2}}};
    TestGraph opened{labels, {{0, 1}, {1, 2}, {0, 3}, {3, 4}}};
    opened.labels.push_back(labels[2]);
    EXPECT_EQ(expect_selections({ring, opened}, false, {.min_support = 2}), 4);
  } while (std::ranges::next_permutation(labels).found);
}

TEST(Closure, ShortMemoryChangesNothing) {
  MemoryPressure pressure(100, 0);
  pressure.is_near_limit(80, 1);
  ASSERT_TRUE(pressure.should_save());
  expect_selections({grid(3, 3), clique(5), cycle(8)}, false, {.min_support = 2, .max_edges = 6},
                    {}, {.memory_pressure = &pressure});
}

}  // namespace
}  // namespace lode::internal::test
