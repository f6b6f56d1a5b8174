#pragma once

#include <functional>
#include "core/mining/progress.h"
#include "core/pattern/query.h"

namespace lode::internal {

// Runs a miner without a sink, and returns Progress::top's least support at the end.
using CountingRun = std::function<std::uint64_t(const Query&, Progress&)>;

// The query for the patterns with the K highest supports, ties included, among those that `query`
// wants. None has a support over `highest`.
Query query_for_top(Query query, std::uint64_t k, std::uint64_t highest, const CountingRun& run);

}  // namespace lode::internal
