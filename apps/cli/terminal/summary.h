#pragma once

#include <lode/dataset.h>

#include <cstdint>
#include <string>
#include <string_view>

#include "apps/cli/terminal/console.h"

namespace lode::cli {

// "1 graph", "2 graphs". The plural is needed only where it is not made with an "s".
std::string counted(std::uint64_t count, std::string_view singular, std::string_view plural = {});

std::string_view name_of(Setting setting);

// The summary's lines on what was read with these options.
void summarize_input(const DatasetInfo& input, const ReadOptions& options, Console& console);

// Such as "in 1.25 s on 8 threads; peak memory 40 MiB".
std::string describe_cost(const RunSummary& run);

// For the progress line.
std::string describe_progress(const Progress& progress);

}  // namespace lode::cli
