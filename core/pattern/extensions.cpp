#include "core/pattern/extensions.h"

#include <algorithm>

namespace lode::internal {

bool can_join(const Pattern& pattern, const CodeEdge& edge) {
  const EdgeTypes& types = pattern.types();
  bool allowed = types[edge.type].labels.to == pattern.label(edge.to) &&
                 types.is_loop(edge.type) == edge.is_loop();
  pattern.for_each_half_edge(edge.from, [&](const Pattern::HalfEdge& half) {
    allowed = allowed && (half.to != edge.to || types.can_be_parallel(half.type, edge.type));
  });
  return allowed;
}

std::vector<CodeEdge> rightmost_extensions(const Pattern& pattern, const Query& query) {
  const auto for_each_type = [&](VertexId vertex, const auto& visit) {
    for (const TypeId type : pattern.types().leaving(pattern.label(vertex))) {
      // An edge of a lower type than the first would start a smaller code.
      if (type < pattern.edges()[0].type) break;
      visit(type);
    }
  };
  std::vector<CodeEdge> edges;
  const VertexId rightmost = pattern.rightmost();
  const CodeEdge& last = pattern.edges().back();
  for (VertexId vertex = rightmost;; vertex = pattern.parent(vertex)) {
    if (is_within_bounds(pattern, {vertex, rightmost + 1, 0}, query)) {
      for_each_type(vertex, [&](TypeId type) {
        if (!pattern.types().is_loop(type)) edges.push_back({vertex, rightmost + 1, type});
      });
    }
    if (is_within_bounds(pattern, {rightmost, vertex, 0}, query)) {
      for_each_type(rightmost, [&](TypeId type) {
        const CodeEdge edge{rightmost, vertex, type};
        if ((last.forward() || precedes(last, edge)) && can_join(pattern, edge)) {
          edges.push_back(edge);
        }
      });
    }
    if (vertex == 0) break;
  }
  std::ranges::sort(edges, precedes);
  return edges;
}

std::vector<CodeEdge> all_extensions(const Pattern& pattern) {
  std::vector<CodeEdge> edges;
  for (VertexId from = 0; from < pattern.vertex_count(); ++from) {
    for (const TypeId type : pattern.types().leaving(pattern.label(from))) {
      if (!pattern.types().is_loop(type)) edges.push_back({from, pattern.vertex_count(), type});
      for (VertexId to = 0; to <= from; ++to) {
        if (pattern.label(to) == pattern.types()[type].labels.to &&
            can_join(pattern, {from, to, type})) {
          edges.push_back({from, to, type});
        }
      }
    }
  }
  return edges;
}

}  // namespace lode::internal
