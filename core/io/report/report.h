#pragma once

#include <string>
#include "core/base/parallel.h"
#include "core/graph/graph_builder.h"
#include "core/io/streams/output.h"

namespace lode::internal {

// Writes one HTML file that draws the `shown` patterns of highest support, and plots the sizes of
// all patterns.
void write_report(const LoadedGraphs& patterns, const std::string& path, std::size_t shown,
                  Output& output, const Parallel& parallel);

}  // namespace lode::internal
