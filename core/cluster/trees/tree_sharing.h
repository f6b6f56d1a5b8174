#pragma once

#include <memory>

#include "core/cluster/load/local_input.h"
#include "core/counting/colours/counter.h"

namespace lode {

// How count_trees() divides its work: by colourings where every rank holds the network, and
// otherwise by vertices. The share and the cluster must outlive it.
std::unique_ptr<CountSharing> share_tree_counting(const Share& share, Cluster& cluster);

}  // namespace lode
