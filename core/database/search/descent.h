#pragma once

#include <memory>
#include <span>

#include "core/database/embeddings/projection.h"
#include "core/database/embeddings/rows.h"
#include "core/database/mining_context.h"

namespace lode::internal {

// Builds the rows that the search needs of `child`, and returns none if it needs none. Where they
// serve only to find further patterns, a child that is proved a leaf gets none, and one that its
// parent outlives may borrow the parent's. The proof may narrow the mask of from_child[0].
Branch descend_to(const MiningContext& context, Worker& worker, Pattern& child,
                  std::span<Segment> parent, std::span<Candidate> from_child,
                  std::uint64_t min_support, Arena& arena, bool parent_outlives_child);

// Whether counting a child with so many edges may fill in the ExtensionMask of its last edge. A
// first edge must not: it rules out the types below its own, which other first edges still allow.
constexpr bool can_learn_mask(std::uint32_t child_edges) { return child_edges > 1; }

// As project(), where that is allowed. Borrowed rows must stay as the parent has them, and no copy
// is made while memory is short.
inline std::shared_ptr<const Projection> project_branch(
    const MiningContext& context, Worker& worker, const Branch& branch,
    const std::shared_ptr<const Projection>& inherited) {
  if (branch.is_borrowed || context.runtime.is_short_of_memory()) return inherited;
  return project(branch.segments, context.tuning, worker, inherited);
}

}  // namespace lode::internal
