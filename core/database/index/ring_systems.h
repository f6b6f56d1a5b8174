#pragma once

#include "core/database/index/graph_store.h"

namespace lode {

// Fills in each vertex's ShelfVertex::ring_system.
void mark_ring_systems(Shelf& shelf, const Parallel& parallel);

}  // namespace lode
