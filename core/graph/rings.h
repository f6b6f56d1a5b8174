#pragma once

#include "core/base/parallel.h"
#include "core/graph/graph_set.h"

namespace lode::internal {

// A copy of the graphs in which each edge on a cycle has another label. That is its own
// plus the number of labels, and has its text with a mark. Directions do not count, so the edges
// that keep their labels are the bridges.
GraphSet with_ring_labels(const GraphSet& graphs, const Parallel& parallel);

}  // namespace lode::internal
