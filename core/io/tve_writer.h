#pragma once

#include <cstdint>
#include <functional>

#include "core/base/parallel.h"
#include "core/graph/planted_database.h"
#include "core/io/output.h"

namespace lode {

// Writes graph(0) to graph(count - 1) as t/v/e text. They are made in parallel, in blocks whose
// length follows from `typical_edges`, and are never all in memory.
void write_tve(std::uint64_t count, std::uint64_t typical_edges,
               const std::function<PlainGraph(std::uint64_t)>& graph, Output& output,
               const Parallel& parallel);

}  // namespace lode
