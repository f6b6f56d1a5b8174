#pragma once

#include <algorithm>
#include <cstdint>

#include "core/graph/graph_set.h"

namespace lode::internal {

// Visits the edges [begin, end) of GraphSet::edges as those of the graphs' disjoint union, whose
// vertices are numbered through all graphs. The union must have at most kMostIds vertices.
template <class Visit>
void for_each_union_edge(const GraphSet& graphs, std::uint64_t begin, std::uint64_t end,
                         const Visit& visit) {
  auto graph = static_cast<std::size_t>(std::ranges::upper_bound(graphs.first_edge, begin) -
                                        graphs.first_edge.begin() - 1);
  for (std::uint64_t i = begin; i < end; ++graph) {
    const auto first = static_cast<VertexId>(graphs.first_vertex[graph]);
    for (const std::uint64_t last = std::min(end, graphs.first_edge[graph + 1]); i < last; ++i) {
      const Edge& edge = graphs.edges[i];
      visit(Edge{first + edge.from, first + edge.to, edge.label});
    }
  }
}

}  // namespace lode::internal
