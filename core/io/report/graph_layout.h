#pragma once

#include <vector>
#include "core/graph/plain_graph.h"

namespace lode::internal {

// The entry of the module "graphviz". It sets each vertex's x and y in a drawing with edges of
// about length 1, or leaves none if Graphviz fails. One thread at a time may call it.
extern "C" void lode_lay_out_graph(const PlainGraph& graph, std::vector<double>& places);

}  // namespace lode::internal
