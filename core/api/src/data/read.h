#pragma once

#include <string>

#include "core/api/src/data/dataset.h"

namespace lode::internal {

// Reads a file in this process alone, and tells the user what was assumed.
LoadedGraphs read_alone(const std::string& path, const InputOptions& input, Job& job);

// What messages call a path.
inline std::string input_name(const std::string& path) {
  return path == "-" ? "standard input" : path;
}

LoadedGraphs copy_graphs(const GraphList& list, const GraphOptions& options,
                         const Parallel& parallel);

}  // namespace lode::internal
