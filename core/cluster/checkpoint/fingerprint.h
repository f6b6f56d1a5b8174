#pragma once

#include <cstdint>

#include "core/cluster/load/local_input.h"

namespace lode::internal {

// A collective. It is a sum over vertices and edges, so it does not depend on how they are split.
std::uint64_t fingerprint_of(const LocalInput& input, Cluster& cluster);

// That of checkpoints of version 1, which takes reading the whole input again, in order.
std::uint64_t version_1_fingerprint_of(const LoadRequest& request, const Parallel& parallel);

}  // namespace lode::internal
