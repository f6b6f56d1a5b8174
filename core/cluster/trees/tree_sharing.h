#pragma once

#include <memory>

#include "core/cluster/load/local_input.h"
#include "core/counting/colours/counter.h"

namespace lode::internal {

// How count_trees() divides its work: by colourings where every rank holds the network, and
// otherwise by vertices. The share and the cluster must outlive it.
std::unique_ptr<CountSharing> distribute_tree_counting(const LocalInput& input, Cluster& cluster);

}  // namespace lode::internal
