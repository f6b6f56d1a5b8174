#pragma once

#include <optional>
#include <vector>

#include "core/cluster/load/homes.h"
#include "core/cluster/load/loading.h"

namespace lode::internal {

// A collective. Partitions a network that no rank can hold, and returns the parts of this rank's
// range of vertices. It gives up on a network that does not shrink when neighbours are merged.
std::optional<std::vector<PartId>> partition_by_contraction(const ScatteredNetwork& network,
                                                            const Homes& homes, PartId parts);

}  // namespace lode::internal
