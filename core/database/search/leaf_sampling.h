#pragma once

#include <span>

#include "core/database/embeddings/rows.h"
#include "core/database/mining_context.h"

namespace lode::internal {

// Tries to prove that `child` has no frequent extension, from a sample of the graphs with the
// fewest rows. Those are the cheapest to test and the likeliest to miss an extension, and a pattern
// near the threshold can afford few misses. False means only that there is no proof. The arguments
// are those of child_branch(). What the sample rules out is recorded in the mask of
// `from_child[0]`.
bool proves_leaf(const MiningContext& context, Worker& worker, Pattern& child,
                 std::span<const Segment> parent, std::span<Candidate> from_child,
                 std::uint64_t min_support);

}  // namespace lode::internal
