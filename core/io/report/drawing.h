#pragma once

#include <span>
#include <vector>
#include "core/base/parallel.h"
#include "core/graph/graph_set.h"

namespace lode::internal {

// Whether the labels are those that reading molecules gives.
bool look_like_molecules(const GraphSet& graphs);

// For each chosen graph, its vertices' x and y, with edges of about length 1. One that is too large
// to draw gets none.
std::vector<std::vector<double>> lay_out(const GraphSet& graphs, std::span<const GraphId> chosen,
                                         const Parallel& parallel);

}  // namespace lode::internal
