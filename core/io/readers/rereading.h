#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "core/graph/partition/partition.h"
#include "core/io/readers/load.h"

namespace lode::internal {

// These functions read an input file without keeping it in memory.

// Estimates the length of the file's text, once decompressed. Returns nothing for a pipe or a
// device, which cannot be read twice.
std::optional<std::uint64_t> estimate_text_bytes(const std::string& path);

// Streams the edges of the graphs' disjoint union, repeated edges included. Each pass over the
// stream reads the file again.
EdgeStream edges_in_file(const std::string& path, InputOptions options, const Parallel& parallel);

}  // namespace lode::internal
