#pragma once

#include <cstdint>
#include <vector>

#include "core/base/parallel.h"
#include "core/pattern/count_reducer.h"
#include "core/pattern/edge_types.h"

namespace lode::internal {

// The edge types that at least `min_support` graphs hold.
EdgeTypes frequent_edge_types(const GraphSet& graphs, std::uint64_t min_support,
                              const Parallel& parallel, const CountReducer& reducer = {});

// For each vertex label, the graphs that hold it, ascending.
std::vector<std::vector<GraphId>> graphs_by_label(const GraphSet& graphs);

}  // namespace lode::internal
