// Appends the external images of `half.to` that are adjacent to `sources`. On a shortest path from
// an owned inner vertex to an external one, the last owned vertex is inner too. So it is enough to
// start on the boundary, and to follow shortest paths through external vertices.

#include "core/cluster/distgraph/reach.h"

#include <vector>

#include "core/base/sorting.h"

namespace lode::internal {
namespace {

void follow_to_externals(const Problem& problem, const Halo& halo, VertexId vertex,
                         const Pattern::HalfEdge& half, std::span<const LocalVertex> sources,
                         std::vector<LocalVertex>& ends) {
  const VertexSet& from = problem.domains[problem.orbit_of[vertex]];
  const VertexSet& to = problem.domains[problem.orbit_of[half.to]];
  const LocalVertex first_external = halo.owned(problem.pattern.label(half.to));
  for (const LocalVertex source : sources) {
    if (!from.contains(source)) continue;
    for (const LocalVertex next : problem.network.relations[half.type].neighbours(source)) {
      if (next >= first_external && to.contains(next)) ends.push_back(next);
    }
  }
}

}  // namespace

void mark_reach(const Problem& problem, const Halo& halo, std::span<const VertexSet> reached) {
  const Pattern& pattern = problem.pattern;
  for (const VertexId start : problem.first_vertices()) {
    if (pattern.degree(start) == 1) continue;
    std::vector<std::vector<LocalVertex>> images(pattern.vertex_count());
    std::vector<std::uint32_t> distance(pattern.vertex_count(), UINT32_MAX);
    distance[start] = 0;
    std::vector<VertexId> queue{start};
    for (std::size_t i = 0; i < queue.size(); ++i) {
      const VertexId vertex = queue[i];
      sort_uniquely(images[vertex]);
      for (const LocalVertex image : images[vertex]) reached[pattern.label(vertex)].insert(image);

      pattern.for_each_half_edge(vertex, [&](const Pattern::HalfEdge& half) {
        if (distance[half.to] <= distance[vertex]) return;
        if (std::exchange(distance[half.to], distance[vertex] + 1) == UINT32_MAX) {
          queue.push_back(half.to);
        }
        follow_to_externals(problem, halo, vertex, half,
                            vertex == start ? halo.boundary(half.type) : images[vertex],
                            images[half.to]);
      });
    }
  }
}

}  // namespace lode::internal
