#pragma once

#include "core/database/embeddings/rows.h"
#include "core/database/mining_context.h"

namespace lode::internal {

// The rows of a single vertex with the label, on `arena`, built in parallel.
Branch seed_branch(const MiningContext& context, Worker& worker, LabelId label, Arena& arena);

// The same rows in the graphs [begin, end) alone.
std::span<Segment> seed_segments(const MiningContext& context, Worker& worker, LabelId label,
                                 GraphId begin, GraphId end, Arena& arena);

}  // namespace lode::internal
