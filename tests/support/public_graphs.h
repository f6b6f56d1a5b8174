#pragma once

#include <vector>

#include "lode/lode.h"
#include "tests/support/test_graph.h"

namespace lode::internal::test {

inline std::vector<Graph> to_public(const TestGraphs& graphs) {
  std::vector<Graph> result;
  for (const TestGraph& graph : graphs) {
    result.push_back({graph.labels, {}});
    for (const auto& [from, to, label] : graph.edges) {
      result.back().edges.push_back({from, to, label});
    }
  }
  return result;
}

inline TestGraph from_public(const Graph& graph) {
  TestGraph result{graph.vertices, {}};
  for (const auto& [from, to, label] : graph.edges) result.edges.push_back({from, to, label});
  return result;
}

}  // namespace lode::internal::test
