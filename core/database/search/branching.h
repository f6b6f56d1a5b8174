#pragma once

#include <span>

#include "core/database/embeddings/rows.h"
#include "core/database/mining_context.h"

namespace lode::internal {

// Builds the rows of `child` on `arena`, in parallel, from those of its parent. `from_child` is the
// tail of the parent's candidates that starts with the child's own. A child that is known to be a
// leaf may get no rows.
Branch child_branch(const MiningContext& context, Worker& worker, const Pattern& child,
                    std::span<const Segment> parent, std::span<const Candidate> from_child,
                    Arena& arena);

// The rows alone, for a caller that says itself which of the parent's columns the bit-set rows
// keep, after the rightmost vertex's.
std::span<Segment> child_segments(const MiningContext& context, Worker& worker,
                                  const Pattern& child, std::span<const Segment> parent,
                                  const Candidate& candidate,
                                  std::span<const std::uint32_t> kept_columns, Arena& arena);

// Whether child_branch() would build no rows, because the parent's candidates leave the child no
// extension. `arena` is left as it was.
bool is_known_leaf(const MiningContext& context, const Pattern& child,
                   std::span<const Candidate> from_child, Arena& arena);

}  // namespace lode::internal
