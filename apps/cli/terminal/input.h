#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "apps/cli/options/cluster_arguments.h"
#include "apps/cli/options/input_arguments.h"
#include "apps/cli/options/options.h"
#include "apps/cli/terminal/console.h"
#include "apps/cli/terminal/ranks.h"
#include "runtime/options.h"

namespace lode::internal {

// Loads the input under a progress line, and shows its warnings.
LoadedGraphs read_input(const InputArguments& input, const Parallel& parallel, Console& console);

// The same for this rank's share, with the summary's lines on it.
LocalInput read_share(const InputArguments& input, std::optional<Setting> setting,
                      const SpreadArguments& arguments, const DistributedContext& spread,
                      const RuntimeOptions& runtime, Console& console, std::uint64_t memory_bytes);

// The summary's lines on what was read. `setting` is "database" or "network".
void summarize_input(const LoadedGraphs& loaded, const InputArguments& input,
                     std::string_view setting, Console& console);

// For a template or patterns. `kind` is "vertex" or "edge".
void warn_of_absent_labels(const Dictionary& wanted, const Dictionary& present,
                           std::string_view kind, Console& console);

// "1 graph", "2 graphs". The plural is needed only where it is not made with an "s".
std::string counted(std::uint64_t count, std::string_view singular, std::string_view plural = {});

}  // namespace lode::internal
