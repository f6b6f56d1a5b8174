#pragma once

#include "core/io/report/report.h"
#include "runtime/options.h"

namespace lode::internal {

// Patterns are folded under a better one if the graphs that hold both are at least this share of
// those that hold either.
inline constexpr double kLeastOverlap = 0.8;

// Matches the patterns in the graphs, in order to fold them and to give the best ones examples.
void fold_by_graphs(const LoadedGraphs& patterns, const std::string& name, const GraphSet& graphs,
                    const RuntimeOptions& runtime, std::span<ReportedPattern> chosen);

// Folds the patterns of a database without its graphs. Where two have a third as a common part, the
// three supports bound their overlap from below.
void fold_by_parts(const LoadedGraphs& patterns, const std::string& name,
                   const RuntimeOptions& runtime, std::span<ReportedPattern> chosen);

}  // namespace lode::internal
