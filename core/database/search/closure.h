// What closed and maximal mining asks about a pattern. The context must keep whole rows.
#pragma once

#include <optional>
#include "core/database/embeddings/rows.h"
#include "core/database/mining_context.h"

namespace lode::internal {

// The extensions at any vertex, within the query's bounds, that at least `min_support` graphs hold.
// They are in DFS order, on the worker's arena.
std::span<const Candidate> find_any_extensions(const MiningContext& context, Worker& worker,
                                               Pattern& pattern, std::span<const Segment> segments,
                                               std::uint64_t min_support);

// Early termination. Suppose that every embedding can take one more edge, and that the edge either
// joins two of its vertices or is a bridge of the graph. A descendant that never adds the edge
// cannot get in its way, so it is neither closed nor maximal, and no more is the pattern itself.
// The bridge is what avoids CloseGraph's failure cases, in which a descendant reaches the edge's
// end by another route.
//
// If there is such an edge, this returns how many of the first candidates may lead to it.
std::optional<std::size_t> find_cut_off(const MiningContext& context, Worker& worker,
                                        const Pattern& pattern, std::span<const Segment> segments,
                                        std::span<const Candidate> candidates);

}  // namespace lode::internal
