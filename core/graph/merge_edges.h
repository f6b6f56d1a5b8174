#pragma once

#include <array>
#include <cstdint>
#include <functional>

#include "core/base/parallel.h"
#include "core/graph/graph_builder.h"

namespace lode::internal {

struct MergedEdges {
  std::uint64_t self_loops = 0;  // Dropped.
  std::uint64_t repeated = 0;    // Dropped as copies of an earlier edge.
  std::uint64_t parallel = 0;    // Dropped or joined, as a further label on an earlier edge's pair.
  std::uint64_t kept_loops = 0;
  std::uint64_t kept_parallel = 0;

  void record_in(LoadedGraphs& loaded) const;
};

inline constexpr std::array kMergeCounts{&MergedEdges::self_loops, &MergedEdges::repeated,
                                         &MergedEdges::parallel, &MergedEdges::kept_loops,
                                         &MergedEdges::kept_parallel};

// Sorts each graph's edges, drops the repeats, and treats self-loops and parallel edges as the
// options say. If `counts` is given, only the repeats of the edges that it accepts are counted.
MergedEdges merge_edges(GraphSet& graphs, const GraphOptions& options, const Parallel& parallel,
                        const std::function<bool(const Edge&)>& counts = {});

}  // namespace lode::internal
