#pragma once

#include "core/database/embeddings/rows.h"
#include "core/database/mining_context.h"

namespace lode::internal {

// The rows of a single vertex with the label, on `arena`, built in parallel.
Branch seed_branch(const MiningContext& context, Worker& worker, LabelId label, Arena& arena);

}  // namespace lode::internal
