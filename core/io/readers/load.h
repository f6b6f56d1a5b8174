#pragma once

#include <string>

#include "core/io/readers/input_options.h"
#include "core/io/streams/text_source.h"

namespace lode::internal {

// Reads a file or folder of graphs in any format, or standard input for "-". Throws InputError, and
// UsageError for an option that the format has no use for.
LoadedGraphs load_graphs(const std::string& path, const InputOptions& options,
                         const Parallel& parallel);
LoadedGraphs load_graphs(TextSource& source, const InputOptions& options, const Parallel& parallel);

}  // namespace lode::internal
