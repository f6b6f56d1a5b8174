#pragma once

#include "runtime/simulation/trace.h"

namespace lode::internal {

// The time that LoopRunner would take for a traced loop on so many workers.
Nanoseconds simulate_loop(const TracedLoop& loop, const Overheads& overheads, unsigned workers);

// The same, estimated from the totals that a trace of version 1 has.
Nanoseconds estimate_loop(const SummedLoop& loop, unsigned workers);

}  // namespace lode::internal
