#pragma once

#include "core/network/support/problem.h"
#include "runtime/scheduler/worker.h"

namespace lode::internal {

// Arc consistency with counts: takes out of each domain the vertices that have too few neighbours
// in the adjacent domains. Returns false as soon as one is too small.
bool make_consistent(const Problem& problem, Worker& worker);

}  // namespace lode::internal
