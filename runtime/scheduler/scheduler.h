#pragma once

#include "runtime/options.h"
#include "runtime/scheduler/task.h"
#include "runtime/stats.h"

namespace lode::internal {

// Runs `root`, and every task that it hands over, on options.threads workers, of which the caller
// is the first. If a task throws, the others are cancelled and the exception is rethrown here.
SchedulerStats run_tasks(TaskPtr root, const RuntimeOptions& options);

}  // namespace lode::internal
