#pragma once

#include <memory>

#include "core/cluster/load/local_input.h"
#include "core/counting/colours/counter.h"

namespace lode::internal {

// Chooses how count_trees() divides its work: by colourings if every rank holds the network, and
// otherwise by vertices. `input` and `cluster` must outlive the result.
std::unique_ptr<CountSharing> distribute_tree_counting(const LocalInput& input, Cluster& cluster);

}  // namespace lode::internal
