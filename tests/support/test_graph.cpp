#include "tests/support/test_graph.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "core/graph/graph_builder.h"

namespace lode::internal::test {
namespace {

TestGraph unlabelled(std::uint32_t vertices) {
  return {std::vector<std::string>(vertices, "0"), {}};
}

template <class Item>
void shuffle(std::vector<Item>& items, Random& random) {
  for (auto i = static_cast<std::uint32_t>(items.size()); i > 1; --i) {
    std::swap(items[i - 1], items[random.below(i)]);
  }
}

}  // namespace

TestGraph path(std::uint32_t vertices) { return grid(1, vertices); }

TestGraph cycle(std::uint32_t vertices) {
  TestGraph graph = path(vertices);
  graph.edges.push_back({vertices - 1, 0});
  return graph;
}

TestGraph star(std::uint32_t leaves) {
  TestGraph graph = unlabelled(leaves + 1);
  for (std::uint32_t leaf = 1; leaf <= leaves; ++leaf) graph.edges.push_back({0, leaf});
  return graph;
}

TestGraph clique(std::uint32_t vertices) {
  TestGraph graph = unlabelled(vertices);
  for (std::uint32_t a = 0; a < vertices; ++a) {
    for (std::uint32_t b = a + 1; b < vertices; ++b) graph.edges.push_back({a, b});
  }
  return graph;
}

TestGraph grid(std::uint32_t rows, std::uint32_t columns) {
  TestGraph graph = unlabelled(rows * columns);
  for (std::uint32_t vertex = 0; vertex < graph.size(); ++vertex) {
    if ((vertex + 1) % columns != 0) graph.edges.push_back({vertex, vertex + 1});
    if (vertex + columns < graph.size()) graph.edges.push_back({vertex, vertex + columns});
  }
  return graph;
}

TestGraph random_graph(const RandomShape& shape, Random& random) {
  TestGraph graph;
  for (std::uint32_t i = 0; i < shape.vertices; ++i) {
    graph.labels.push_back("v" + std::to_string(random.below(shape.vertex_labels)));
  }
  std::set<std::pair<std::uint32_t, std::uint32_t>> pairs;
  for (std::uint32_t i = 0; i < shape.edges && shape.vertices > 0; ++i) {
    const bool spans = shape.connected && i + 1 < shape.vertices;
    std::uint32_t a = spans ? i + 1 : random.below(shape.vertices);
    std::uint32_t b = random.below(spans ? i + 1 : shape.vertices);
    if (shape.directed ? random.below(2) == 0 : a > b) std::swap(a, b);
    if (a == b || !pairs.emplace(a, b).second) continue;
    graph.edges.push_back({a, b, "e" + std::to_string(random.below(shape.edge_labels))});
  }
  return graph;
}

TestGraph as_multigraph(TestGraph graph, bool parallel, bool loops, Random& random) {
  const auto add = [&](std::uint32_t from, std::uint32_t to) {
    const TestEdge edge{from, to, "e" + std::to_string(random.below(3))};
    if (std::ranges::count(graph.edges, edge) == 0) graph.edges.push_back(edge);
  };
  const auto edges = static_cast<std::uint32_t>(graph.edges.size());
  for (std::uint32_t left = parallel ? (edges + 1) / 2 : 0; left > 0; --left) {
    const TestEdge edge = graph.edges[random.below(edges)];
    add(edge.from, edge.to);
  }
  for (std::uint32_t left = loops ? (graph.size() + 1) / 2 : 0; left > 0; --left) {
    const std::uint32_t vertex = random.below(graph.size());
    add(vertex, vertex);
  }
  return graph;
}

TestGraph shuffled(const TestGraph& graph, bool directed, Random& random) {
  std::vector<std::uint32_t> place(graph.size());
  std::iota(place.begin(), place.end(), 0);
  shuffle(place, random);
  TestGraph result = graph;
  for (std::uint32_t i = 0; i < graph.size(); ++i) result.labels[place[i]] = graph.labels[i];
  for (TestEdge& edge : result.edges) {
    edge = {place[edge.from], place[edge.to], edge.label};
    if (!directed && random.below(2) == 0) std::swap(edge.from, edge.to);
  }
  shuffle(result.edges, random);
  return result;
}

GraphSet to_graph_set(const TestGraphs& graphs, bool directed) {
  GraphBuilder builder("test", {.directed = directed, .keeps_loops = true});
  for (const TestGraph& graph : graphs) {
    for (const std::string& label : graph.labels) {
      builder.add_vertex(builder.vertex_label(label), {}, 1);
    }
    for (const TestEdge& edge : graph.edges) {
      builder.add_edge(edge.from, edge.to, builder.edge_label(edge.label), 1);
    }
    builder.end_graph("", 1);
  }
  return std::move(builder).finish({}).graphs;
}

TestGraphs to_test_graphs(const GraphSet& graphs) {
  TestGraphs result(graphs.size());
  for (GraphId id = 0; id < graphs.size(); ++id) {
    for (const LabelId label : graphs.graph(id).labels) {
      result[id].labels.emplace_back(graphs.vertex_labels.text(label));
    }
    for (const Edge& edge : graphs.graph(id).edges) {
      result[id].edges.push_back(
          {edge.from, edge.to, std::string(graphs.edge_labels.text(edge.label))});
    }
  }
  return result;
}

}  // namespace lode::internal::test
