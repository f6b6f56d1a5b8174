#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "core/graph/partition/partition.h"
#include "core/io/readers/load.h"

namespace lode::internal {

// Passes over an input file that keep none of it.

// Roughly the length of its text. Empty for a pipe or a device, which cannot be read twice.
std::optional<std::uint64_t> estimate_text_bytes(const std::string& path);

// The edges of the graphs' disjoint union, with their repeats. Each pass reads the file again.
EdgeStream edges_in_file(const std::string& path, InputOptions options, const Parallel& parallel);

}  // namespace lode::internal
