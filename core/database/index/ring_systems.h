#pragma once

#include "core/database/index/graph_store.h"

namespace lode::internal {

// Fills in each vertex's StoredVertex::ring_system.
void mark_ring_systems(GraphStore& store, const Parallel& parallel);

}  // namespace lode::internal
