#pragma once

#include <cstdint>
#include <optional>
#include <stop_token>

#include "core/graph/partition/partition.h"

namespace lode::internal {

// Both give parts of about equal numbers of vertices, and the same ones on every run.

// Reads the edges seven times, and holds 12 bytes a vertex. It gives equal ranges if they cut less.
Partition partition_by_streaming(std::uint64_t vertices, const EdgeStream& edges, PartId parts);

// Whether this build has METIS, and the network fits both METIS's index type and `memory_bytes`.
bool suits_metis(std::uint64_t vertices, std::uint64_t edges, std::uint64_t memory_bytes);

// Returns nothing if the parts are too few or too small for METIS, or if it fails or is stopped.
// Throws UsageError if this build has no METIS, or the network is too large for its index type.
std::optional<Partition> partition_by_metis(std::uint64_t vertices, const EdgeStream& edges,
                                            PartId parts, const std::stop_token& stop);

}  // namespace lode::internal
