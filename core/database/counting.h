#pragma once

#include <span>

#include "core/database/rows.h"
#include "core/database/workbench.h"

namespace lode {

// The candidates of a pattern, in DFS order, on the worker's arena. Segments are counted in
// parallel. `pattern` is changed on the way and restored.
std::span<const Candidate> find_candidates(const Workbench& bench, Worker& worker, Pattern& pattern,
                                           const Branch& branch);

}  // namespace lode
