#pragma once

#include <cstdint>
#include <exception>
#include <functional>

#include "core/base/parallel.h"
#include "core/graph/graph_builder.h"

namespace lode::internal {

struct MergedEdges {
  std::uint64_t self_loops = 0;
  std::uint64_t repeated = 0;  // Dropped as copies of an earlier edge.
  std::uint64_t parallel = 0;  // Dropped or joined, as a further label on an earlier edge's pair.
};

// Two edges, by their unchanged positions in GraphSet::edges, give one pair different labels.
struct LabelConflict : std::exception {
  LabelConflict(std::uint64_t first_edge, std::uint64_t second_edge)
      : first(first_edge), second(second_edge) {}

  std::uint64_t first;
  std::uint64_t second;
};

// Sorts each graph's edges, drops self-loops, and leaves one edge for each pair of vertices. Under
// ParallelEdges::kRefuse, throws the LabelConflict that comes first in the input. If `counts` is
// given, only the repeats of the edges that it accepts are counted.
MergedEdges merge_edges(GraphSet& graphs, ParallelEdges rule, const Parallel& parallel,
                        const std::function<bool(const Edge&)>& counts = {});

}  // namespace lode::internal
