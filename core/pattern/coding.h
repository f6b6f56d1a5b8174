#pragma once

#include <optional>
#include "core/graph/graph_set.h"
#include "core/pattern/canonical.h"

namespace lode::internal {

// False for a graph without vertices.
bool is_connected(const GraphView& graph);

// Converts a connected graph of `patterns` to a Pattern over the labels and types of `graphs`.
// Empty if it uses a label or type that they lack. A graph that is numbered depth first keeps its
// numbers. Any other gets a code that is not a DFS code, and is good only for matching.
std::optional<Renumbered> code_of(const GraphSet& patterns, GraphId id, const GraphSet& graphs,
                                  const EdgeTypes& types);

}  // namespace lode::internal
