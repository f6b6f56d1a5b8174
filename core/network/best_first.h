#pragma once

#include "core/mining/top.h"
#include "core/network/levels/level_search.h"

namespace lode::internal {

// Reports a network's top patterns in descending order, each as soon as its place is proved. The
// query must select all patterns. `least_support` follows the last one that has been reported.
SchedulerStats search_best_first(const NetworkJob& job, const GraphSet& graphs, const TopQuery& top,
                                 std::uint64_t& least_support);

}  // namespace lode::internal
