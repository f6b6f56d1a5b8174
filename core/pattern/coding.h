#pragma once

#include <optional>
#include "core/graph/graph_set.h"
#include "core/pattern/canonical.h"

namespace lode::internal {

// False for a graph without vertices.
bool is_connected(const GraphView& graph);

// A connected graph of `patterns` as a Pattern over the labels and types of `graphs`. Empty if it
// has one that they lack. A graph that is numbered depth first keeps its numbers; the code of any
// other serves for matching only.
std::optional<Renumbered> code_of(const GraphSet& patterns, GraphId id, const GraphSet& graphs,
                                  const EdgeTypes& types);

}  // namespace lode::internal
