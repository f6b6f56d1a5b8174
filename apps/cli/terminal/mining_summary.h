#pragma once

#include <string>

#include "apps/cli/terminal/console.h"
#include "apps/cli/terminal/figures.h"

namespace lode::internal {

// What a share of support is a share of, and the same in words: "340 graphs".
std::uint64_t support_total(const LoadedGraphs& input, Setting setting);
std::string counted_support(std::uint64_t count, Setting setting);

// The progress line.
std::string describe_progress(const Progress& found, Setting setting);

// The summary's lines on what was found. `result` is such as "set in out.txt".
void summarize_mining(const RunFigures& figures, const Query& query, const Progress& found,
                      const std::string& result, Console& console);

}  // namespace lode::internal
