#pragma once

#include <string>

#include "core/io/readers/input_options.h"
#include "core/io/streams/text_source.h"

namespace lode::internal {

// Reads a file, folder or archive of graphs in any format, or standard input for "-". Throws
// InputError, and UsageError for an option that the format has no use for.
LoadedGraphs load_graphs(const std::string& path, const InputOptions& options,
                         const Parallel& parallel);
LoadedGraphs load_graphs(TextSource& source, const InputOptions& options, const Parallel& parallel);

// Throws UsageError for an option that the format has no use for.
void check_input_options(GraphFormat format, const InputOptions& options, const std::string& name);

// Warns of labels that look like names or weights, or like two spellings of one. The functions
// above do so themselves, except for a piece.
void warn_of_odd_labels(const std::string& name, LoadedGraphs& loaded);

}  // namespace lode::internal
