#pragma once

#include <string>

#include "core/graph/graph_builder.h"

namespace lode {

struct InputOptions {
  GraphOptions graph;
  std::string encoding;  // Empty asks for detection.
};

// Reads a file of graphs, or standard input for "-". Throws InputError.
LoadedGraphs load_graphs(const std::string& path, const InputOptions& options,
                         const Parallel& parallel);

}  // namespace lode
