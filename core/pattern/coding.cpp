#include "core/pattern/coding.h"
#include <algorithm>
#include <functional>
#include <queue>
#include "core/graph/disjoint_sets.h"

namespace lode::internal {

bool is_connected(const GraphView& graph) {
  DisjointSets pieces(graph.labels.size());
  for (const Edge& edge : graph.edges) pieces.join(edge.from, edge.to);
  return !graph.labels.empty() && pieces.size(0) == graph.labels.size();
}

std::optional<Renumbered> code_of(const GraphSet& patterns, GraphId id, const GraphSet& graphs,
                                  const EdgeTypes& types) {
  const GraphView graph = patterns.graph(id);
  std::vector<LabelId> labels;
  for (const LabelId label : graph.labels) {
    const std::optional<LabelId> known =
        graphs.vertex_labels.find(patterns.vertex_labels.text(label));
    if (!known) return std::nullopt;
    labels.push_back(*known);
  }
  using Arc = std::pair<VertexId, TypeId>;
  std::vector<std::vector<Arc>> arcs(labels.size());
  std::vector<std::vector<TypeId>> loops(labels.size());
  for (const Edge& edge : graph.edges) {
    const std::optional<LabelId> label =
        graphs.edge_labels.find(patterns.edge_labels.text(edge.label));
    const TypeId type =
        label ? types.find(LabelTriple::of(labels, {edge.from, edge.to, *label})) : kNoType;
    if (type == kNoType) return std::nullopt;
    if (edge.is_loop()) {
      loops[edge.from].push_back(type);
      continue;
    }
    arcs[edge.from].emplace_back(edge.to, type);
    arcs[edge.to].emplace_back(edge.from, types[type].reverse);
  }
  Renumbered coded{Pattern(types, labels[0]), std::vector(labels.size(), kNoVertex)};
  std::priority_queue<VertexId, std::vector<VertexId>, std::greater<>> reached;
  reached.push(0);
  for (VertexId next = 0; !reached.empty();) {
    const VertexId vertex = reached.top();
    reached.pop();
    if (coded.vertex_of[vertex] != kNoVertex) continue;
    std::vector<Arc> back;
    for (const auto& [other, type] : arcs[vertex]) {
      if (coded.vertex_of[other] == kNoVertex) {
        reached.push(other);
      } else {
        back.emplace_back(coded.vertex_of[other], type);
      }
    }
    std::ranges::sort(back);
    if (!back.empty()) {
      coded.pattern.push({back.back().first, next, types[back.back().second].reverse});
      back.pop_back();
    }
    for (const auto& [other, type] : back) coded.pattern.push({next, other, type});
    for (const TypeId type : loops[vertex]) coded.pattern.push({next, next, type});
    coded.vertex_of[vertex] = next++;
  }
  return coded;
}

}  // namespace lode::internal
