#pragma once

#include <cstdint>
#include <functional>

#include "core/base/parallel.h"
#include "core/graph/plain_graph.h"
#include "core/io/streams/output.h"

namespace lode::internal {

// Each of these writes t/v/e text in blocks, which are made in parallel.

// Writes graph(0) to graph(count - 1), without holding all of them in memory. `typical_edges`
// decides how many graphs go into a block.
void write_database(std::uint64_t count, std::uint64_t typical_edges,
                    const std::function<PlainGraph(std::uint64_t)>& graph, Output& output,
                    const Parallel& parallel);

void write_network(const PlainGraph& graph, Output& output, const Parallel& parallel);

// One graph: the disjoint union of `copies` copies of all the graphs. With `joined`, further
// edges chain its components together.
void write_copies(const GraphSet& graphs, std::uint64_t copies, bool joined, Output& output,
                  const Parallel& parallel);

}  // namespace lode::internal
