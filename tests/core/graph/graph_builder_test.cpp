#include "core/graph/graph_builder.h"

#include <gtest/gtest.h>

#include <map>
#include <set>

#include "tests/support/test_graph.h"

namespace lode::internal::test {
namespace {

using LabelsByPair = std::map<std::pair<VertexId, VertexId>, std::vector<std::string>>;

LabelsByPair add_random_multigraph(bool directed, GraphBuilder& builder, Random& random) {
  for (int i = 0; i < 5; ++i) builder.add_vertex(builder.vertex_label("A"), {}, 1);
  LabelsByPair pairs;
  for (std::uint32_t i = random.below(20); i > 0; --i) {
    const VertexId a = random.below(5);
    const VertexId b = random.below(5);
    const std::string label = random.below(2) == 0 ? "y" : "x";
    builder.add_edge(a, b, builder.edge_label(label), 1);
    pairs[directed || a < b ? std::pair(a, b) : std::pair(b, a)].push_back(label);
  }
  builder.end_graph("", 1);
  return pairs;
}

TEST(GraphBuilder, MergesRandomMultigraphsAsAMapDoes) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    Random random(seed);
    const bool directed = seed % 2 == 0;
    const bool join = seed < 2;
    GraphBuilder builder("test",
                         {.directed = directed,
                          .parallel_edges = join ? ParallelEdges::kJoin : ParallelEdges::kFirst});
    TestGraphs expected(3000);
    std::uint64_t loops = 0;
    std::uint64_t repeated = 0;
    std::uint64_t parallel = 0;
    for (TestGraph& graph : expected) {
      graph.labels.assign(5, "A");
      for (const auto& [ends, labels] : add_random_multigraph(directed, builder, random)) {
        if (ends.first == ends.second) {
          loops += labels.size();
          continue;
        }
        const std::size_t distinct = std::set(labels.begin(), labels.end()).size();
        repeated += labels.size() - distinct;
        parallel += distinct - 1;
        graph.edges.push_back({ends.first, ends.second, join && distinct > 1 ? "x+y" : labels[0]});
      }
    }
    const LoadedGraphs loaded = std::move(builder).finish({2});
    EXPECT_TRUE(to_test_graphs(loaded.graphs) == expected) << "seed " << seed;
    EXPECT_EQ(loaded.self_loops, loops);
    EXPECT_EQ(loaded.repeated_edges, repeated);
    EXPECT_EQ(loaded.parallel_edges, parallel);
  }
}

TEST(GraphBuilder, KeepsEachLabelOfAPairOnce) {
  for (const bool directed : {false, true}) {
    Random random(7);
    GraphBuilder builder("test", {.directed = directed, .keeps_loops = true});
    builder.edge_label("x");
    TestGraphs expected(3000);
    std::uint64_t loops = 0;
    std::uint64_t parallel = 0;
    for (TestGraph& graph : expected) {
      graph.labels.assign(5, "A");
      for (const auto& [ends, labels] : add_random_multigraph(directed, builder, random)) {
        const std::set distinct(labels.begin(), labels.end());
        for (const std::string& label : distinct) {
          graph.edges.push_back({ends.first, ends.second, label});
        }
        loops += ends.first == ends.second ? distinct.size() : 0;
        parallel += distinct.size() - 1;
      }
    }
    const LoadedGraphs loaded = std::move(builder).finish({2});
    EXPECT_TRUE(to_test_graphs(loaded.graphs) == expected);
    EXPECT_EQ(loaded.kept_loops, loops);
    EXPECT_EQ(loaded.kept_parallel_edges, parallel);
    EXPECT_EQ(loaded.edges(), loaded.graphs.edges.size());
  }
}

}  // namespace
}  // namespace lode::internal::test
