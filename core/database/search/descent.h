#pragma once

#include <span>

#include "core/database/embeddings/rows.h"
#include "core/database/mining_context.h"

namespace lode::internal {

// As child_branch(), for a search that needs the rows only to find further patterns. So a child
// that is proved a leaf gets none, and one that stays on the worker's arena may borrow its
// parent's.
Branch search_branch(const MiningContext& context, Worker& worker, Pattern& child,
                     std::span<Segment> parent, std::span<Candidate> from_child,
                     std::uint64_t min_support, Arena& arena);

}  // namespace lode::internal
