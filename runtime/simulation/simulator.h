#pragma once

#include <stop_token>

#include "runtime/options.h"
#include "runtime/simulation/trace.h"
#include "runtime/system/topology.h"

namespace lode::internal {

struct Simulation {
  SchedulerStats searches;  // As a real run would report them, but for bytes.
  Nanoseconds whole_process = 0;
};

// Replays a trace in virtual time, on as many workers as `nearness` has. Every decision is made by
// the runtime's own TaskQueues, SplitPolicy, SearchStack and LoopClaims; only threads and clocks
// are imitated. Costs stay as they were measured, so caches and memory bandwidth are left out.
// Throws Cancelled when asked to stop.
Simulation simulate(const Trace& trace, const Scheduling& scheduling,
                    const Neighbourhoods& nearness, const std::stop_token& stop = {});

}  // namespace lode::internal
