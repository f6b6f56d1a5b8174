#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <tuple>
#include "core/pattern/pattern.h"
#include "core/pattern/query.h"

namespace lode::internal {

// Every edge that can follow a pattern's code within the query's bounds, in DFS order. The pattern
// needs an edge.
std::vector<CodeEdge> rightmost_extensions(const Pattern& pattern, const Query& query);

// Every edge that can be added anywhere, in no order.
std::vector<CodeEdge> all_extensions(const Pattern& pattern);

// Whether the query's shape and its bound on vertices allow the edge.
inline bool is_within_bounds(const Pattern& pattern, const CodeEdge& edge, const Query& query) {
  if (!edge.forward()) return query.shape == Shape::kGraphs;
  return pattern.vertex_count() < query.max_vertices &&
         (query.shape != Shape::kPaths || pattern.degree(edge.from) < 2);
}

// Whether two of a pattern's vertices can take a further edge, of that type.
bool can_join(const Pattern& pattern, const CodeEdge& edge);

// The order of DFS codes among the extensions of one pattern: backward edges, then forward ones
// from the deepest vertex first.
inline bool precedes(const CodeEdge& a, const CodeEdge& b) {
  return std::tuple(a.forward(), ~a.from, a.to, a.type) <
         std::tuple(b.forward(), ~b.from, b.to, b.type);
}

inline Pattern pattern_of(std::span<const CodeEdge> code, const EdgeTypes& types) {
  Pattern pattern(types, types[code[0].type].labels.from);
  for (const CodeEdge& edge : code) pattern.push(edge);
  return pattern;
}

}  // namespace lode::internal
