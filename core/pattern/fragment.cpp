#include "core/pattern/fragment.h"

#include <algorithm>

namespace lode::internal {

Fragment::Fragment(const GraphSet& fragment, const GraphSet& graphs)
    : edges_(fragment.edges.size()) {
  constexpr LabelId kAbsent = UINT32_MAX;
  const GraphView graph = fragment.graph(0);
  constexpr VertexId kUnplaced = UINT32_MAX;
  std::vector<VertexId> step_of(graph.labels.size(), kUnplaced);
  const auto place = [&](VertexId vertex) {
    if (step_of[vertex] != kUnplaced) return;
    step_of[vertex] = static_cast<VertexId>(steps_.size());
    steps_.push_back({graphs.vertex_labels.find(fragment.vertex_labels.text(graph.labels[vertex]))
                          .value_or(kAbsent),
                      {}});
  };
  place(0);
  for (VertexId step = 0; step < steps_.size(); ++step) {
    for (const Edge& edge : graph.edges) {
      if (step_of[edge.from] == step) place(edge.to);
      if (step_of[edge.to] == step) place(edge.from);
    }
  }
  for (const Edge& edge : graph.edges) {
    const Edge placed{
        step_of[edge.from], step_of[edge.to],
        graphs.edge_labels.find(fragment.edge_labels.text(edge.label)).value_or(kAbsent)};
    std::vector<Edge>& edges = steps_[std::max(placed.from, placed.to)].edges;
    edges.insert(placed.is_loop() ? edges.end() : edges.begin(), placed);
  }
}

bool Fragment::is_in(const Pattern& pattern) const {
  if (pattern.edge_count() < edges_) return false;
  std::vector<VertexId> images;
  images.reserve(steps_.size());
  for (VertexId root = 0; root < pattern.vertex_count(); ++root) {
    if (extends(pattern, images, root)) return true;
  }
  return false;
}

bool Fragment::extends(const Pattern& pattern, std::vector<VertexId>& images,
                       VertexId image) const {
  const Step& step = steps_[images.size()];
  if (pattern.label(image) != step.label || std::ranges::find(images, image) != images.end()) {
    return false;
  }
  images.push_back(image);
  bool holds = std::ranges::all_of(step.edges, [&](const Edge& edge) {
    bool is_there = false;
    pattern.for_each_half_edge(images[edge.from], [&](const Pattern::HalfEdge& half) {
      const EdgeType& type = pattern.types()[half.type];
      is_there = is_there ||
                 (half.to == images[edge.to] && type.labels.edge == edge.label && !type.incoming);
    });
    return is_there;
  });
  if (holds && images.size() < steps_.size()) {
    const Edge& link = steps_[images.size()].edges[0];
    holds = false;
    pattern.for_each_half_edge(
        images[std::min(link.from, link.to)],
        [&](const Pattern::HalfEdge& half) { holds = holds || extends(pattern, images, half.to); });
  }
  images.pop_back();
  return holds;
}

TypeId Fragment::highest_start(const EdgeTypes& types) const {
  TypeId highest = kNoType;
  for (const Step& step : steps_) {
    for (const Edge& edge : step.edges) {
      const LabelTriple labels{steps_[edge.from].label, edge.label, steps_[edge.to].label};
      TypeId for_edge = 0;
      for (TypeId type = 0; type < types.size(); ++type) {
        const LabelTriple& own = types[type].labels;
        if (own.from == labels.from && own.edge == labels.edge && own.to == labels.to) {
          for_edge = std::max({for_edge, type, types[type].reverse});
        }
      }
      highest = std::min(highest, for_edge);
    }
  }
  return highest;
}

}  // namespace lode::internal
