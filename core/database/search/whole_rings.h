// Mining whole rings. Each edge of the graphs is labelled as a bridge or as lying on a ring, and a
// pattern is reported only if its own edges are what their labels say.
#pragma once

#include "core/database/mining_context.h"

namespace lode::internal {

// The deepest vertex whose edge from its parent lies on a ring of the graphs but on none of the
// pattern. 0 if there is none, so that all the pattern's rings are whole.
VertexId deepest_open_vertex(const Pattern& pattern, std::vector<std::uint32_t>& buffer);

// Whether the subtree of from_child[0] can close the pattern's open rings. Only an edge from below
// an open edge can close it, and once a vertex has left the rightmost path, it takes no more.
bool can_close_rings(const Pattern& pattern, VertexId open_vertex, const Query& query,
                     std::span<const Candidate> from_child);

// Whether the pattern, whose rings are whole, lies in a larger such pattern that `needed` graphs
// hold. If so, one of them adds a bridge, or a path of ring edges from the pattern back to it.
bool is_subsumed_with_whole_rings(const MiningContext& context, Worker& worker, Pattern& pattern,
                                  std::span<const Segment> segments, std::uint64_t needed);

// Whether the edge can be added to a pattern with whole rings, and leave them so.
inline bool keeps_rings_whole(const EdgeTypes& types, const CodeEdge& edge) {
  return !edge.forward() || !types[edge.type].is_on_ring;
}

}  // namespace lode::internal
