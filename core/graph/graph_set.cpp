#include "core/graph/graph_set.h"

#include <algorithm>
#include <numeric>

namespace lode::internal {

std::vector<std::string> GraphSet::distinct_vertex_names(GraphId id) const {
  std::vector<std::string> texts;
  Dictionary seen;
  for (VertexId vertex = 0; vertex < graph(id).labels.size(); ++vertex) {
    seen.intern(texts.emplace_back(vertex_names.text(id, vertex)));
  }
  for (VertexId vertex = 0; seen.size() < texts.size() && vertex < texts.size(); ++vertex) {
    texts[vertex] = std::to_string(vertex);
  }
  return texts;
}

GraphSet subset_of(const GraphSet& graphs, std::span<const GraphId> ids) {
  GraphSet subset{graphs.directed, graphs.has_parallel_edges, graphs.vertex_labels,
                  graphs.edge_labels};
  for (const GraphId id : ids) {
    const GraphView graph = graphs.graph(id);
    subset.labels.insert(subset.labels.end(), graph.labels.begin(), graph.labels.end());
    subset.edges.insert(subset.edges.end(), graph.edges.begin(), graph.edges.end());
    subset.end_graph(graphs.name(id));
  }
  return subset;
}

std::vector<GraphId> cut_into_runs(const GraphSet& graphs) {
  constexpr std::uint64_t kSmallestRun = 1 << 11;
  constexpr std::uint64_t kWantedRuns = 1024;
  const auto size_before = [&](GraphId id) {
    return graphs.first_vertex[id] + graphs.first_edge[id] + id;
  };
  const std::uint64_t run_size =
      std::clamp(size_before(graphs.size()) / kWantedRuns, kSmallestRun, kLargestRun);
  std::vector<GraphId> cuts{0};
  while (cuts.back() < graphs.size()) {
    const std::uint64_t wanted = size_before(cuts.back()) + run_size;
    // Each graph adds at least 1 to the size.
    GraphId low = cuts.back() + 1;
    auto high = static_cast<GraphId>(std::min<std::uint64_t>(graphs.size(), low + run_size));
    while (low < high) {
      const GraphId middle = std::midpoint(low, high);
      if (size_before(middle) < wanted) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    cuts.push_back(low);
  }
  return cuts;
}

}  // namespace lode::internal
