#pragma once

#include <span>
#include <vector>
#include "core/base/parallel.h"
#include "core/graph/graph_set.h"

namespace lode::internal {

// Whether the labels are element symbols and bond types, as the molecule readers make them.
bool look_like_molecules(const GraphSet& graphs);

// Returns, for each chosen graph, the x and y of its vertices in a drawing whose edges have a
// length of about 1. The list is empty for a graph that is too large to draw.
std::vector<std::vector<double>> lay_out(const GraphSet& graphs, std::span<const GraphId> chosen,
                                         const Parallel& parallel);

}  // namespace lode::internal
