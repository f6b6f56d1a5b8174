#pragma once

#include "core/api/src/dispatch/miner_choice.h"
#include "core/mining/top.h"

namespace lode::internal {

// Reports the top patterns, the best first. If it is stopped, what it has reported is among them.
// `least_support` gets the threshold that it has come down to. On ranks, the job must be gathered.
RunStats run_top_search(const MiningJob& job, const Query& query, const TopQuery& top,
                        PatternSink* sink, Progress& progress, std::uint64_t& least_support);

}  // namespace lode::internal
