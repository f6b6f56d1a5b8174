#pragma once

#include "core/database/workbench.h"
#include "core/mining/reporter.h"
#include "runtime/task.h"

namespace lode {

// The labels at which a minimal code can start.
std::vector<LabelId> root_labels(const EdgeTypes& types);

// The gSpan search over all patterns with at least one edge. Both arguments must outlive the run.
TaskPtr make_search_task(const Workbench& bench, Reporter& reporter);

}  // namespace lode
