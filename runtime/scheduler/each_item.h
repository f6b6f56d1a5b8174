#pragma once

#include <cstddef>
#include <functional>

#include "runtime/scheduler/scheduler.h"

namespace lode::internal {

// Runs body(item, worker) for each item below `count`, as the leaves of a search tree that halves
// the range. Unlike a piece of Worker::for_each, an item may share loops of its own, and what it
// takes from the worker's arena is released after it.
SchedulerStats run_each_item(std::size_t count,
                             const std::function<void(std::size_t, Worker&)>& body,
                             const RuntimeOptions& options);

}  // namespace lode::internal
