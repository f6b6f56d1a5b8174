#pragma once

#include <span>

#include "core/database/embeddings/rows.h"

namespace lode::internal {

// Early termination by a forward edge that every embedding can take, but that may lie on a ring.
//
// A descendant that lacks the edge may reach its far end by another path, which starts with one of
// the candidates. Suppose that this path's sequence of types ends at a neighbour of the edge's near
// end wherever it can be followed, in every embedding. The descendant can then close the ring
// without losing support. If it never reaches the far end, it can add the edge itself. Either way
// it is neither closed nor maximal. Only the other, ambiguous paths must be searched.
//
// This returns the number of leading candidates whose subtrees can take an ambiguous path, or
// `fewest` if that is more. It gives up, and returns `most`, where there are as many as that, where
// an embedding lacks the edge, or where the paths are too many.
std::size_t candidates_around_ring(const CodeEdge& edge, const Pattern& pattern,
                                   std::span<const Segment> segments,
                                   std::span<const Candidate> candidates, std::size_t fewest,
                                   std::size_t most);

}  // namespace lode::internal
