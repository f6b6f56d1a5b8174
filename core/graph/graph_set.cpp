#include "core/graph/graph_set.h"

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

std::vector<GraphId> cut_into_runs(const GraphSet& graphs) {
  constexpr std::uint64_t kRunSize = 1 << 15;
  const auto size_before = [&](GraphId id) {
    return graphs.first_vertex[id] + graphs.first_edge[id] + id;
  };
  std::vector<GraphId> cuts{0};
  for (GraphId id = 1; id <= graphs.size(); ++id) {
    if (id == graphs.size() || size_before(id) - size_before(cuts.back()) >= kRunSize) {
      cuts.push_back(id);
    }
  }
  return cuts;
}

}  // namespace lode::internal
