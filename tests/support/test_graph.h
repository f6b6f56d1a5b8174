#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/base/random.h"
#include "core/graph/graph_set.h"

namespace lode::internal::test {

struct TestEdge {
  std::uint32_t from;
  std::uint32_t to;
  std::string label = "0";

  bool operator==(const TestEdge&) const = default;
};

// A graph in the plainest form, which shares no code with the product.
struct TestGraph {
  std::vector<std::string> labels;
  std::vector<TestEdge> edges;

  std::uint32_t size() const { return static_cast<std::uint32_t>(labels.size()); }
  bool operator==(const TestGraph&) const = default;
};

using TestGraphs = std::vector<TestGraph>;

TestGraph path(std::uint32_t vertices);
TestGraph cycle(std::uint32_t vertices);
TestGraph star(std::uint32_t leaves);
TestGraph clique(std::uint32_t vertices);
TestGraph grid(std::uint32_t rows, std::uint32_t columns);

struct RandomShape {
  std::uint32_t vertices;
  std::uint32_t edges;  // At most; repeats are left out.
  std::uint32_t vertex_labels;
  std::uint32_t edge_labels;
  bool directed = false;
  bool connected = false;
};

TestGraph random_graph(const RandomShape& shape, Random& random);
// Adds further labels on some pairs if `parallel`, and loops on some vertices if `loops`.
TestGraph as_multigraph(TestGraph graph, bool parallel, bool loops, Random& random);
// With its vertices renumbered and its edges reordered.
TestGraph shuffled(const TestGraph& graph, bool directed, Random& random);

GraphSet to_graph_set(const TestGraphs& graphs, bool directed);
TestGraphs to_test_graphs(const GraphSet& graphs);

}  // namespace lode::internal::test
