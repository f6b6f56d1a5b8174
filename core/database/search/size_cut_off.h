#pragma once

#include <span>

#include "core/database/embeddings/rows.h"
#include "core/pattern/query.h"

namespace lode::internal {

// A pattern at a size bound cannot grow, and so is closed and maximal whatever it lacks. This
// returns the number of leading candidates whose subtrees may reach a bound, or `fewest` if that is
// more. A subtree cannot, if too few graphs have enough within reach of its own and the later
// candidates.
std::size_t candidates_reaching_bounds(const Query& query, const Pattern& pattern,
                                       std::span<const Segment> segments,
                                       std::span<const Candidate> candidates, std::size_t fewest);

}  // namespace lode::internal
