#pragma once

#include "core/graph/graph_builder.h"
#include "core/io/text_source.h"

namespace lode {

// Reads t/v/e text in each of the forms that docs/formats.md lists.
LoadedGraphs read_tve(TextSource& source, const GraphOptions& options, const Parallel& parallel);

}  // namespace lode
