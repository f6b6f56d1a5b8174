#pragma once

#include "core/database/workbench.h"
#include "core/pattern/reporter.h"
#include "runtime/task.h"

namespace lode {

// The gSpan search over all patterns with at least one edge. Both arguments must outlive the run.
TaskPtr make_search_task(const Workbench& bench, Reporter& reporter);

}  // namespace lode
