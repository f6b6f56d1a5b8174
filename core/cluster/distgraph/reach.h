#pragma once

#include <span>

#include "core/cluster/distgraph/halo.h"
#include "core/network/support/problem.h"

namespace lode::internal {

// Marks in `reached`, by label, every external vertex in an embedding that maps an inner (non-leaf)
// pattern vertex to an owned vertex. It may mark more. Once those are expanded, the part holds all
// such embeddings of the pattern's children too.
void mark_reach(const Problem& problem, const Halo& halo, std::span<const VertexSet> reached);

}  // namespace lode::internal
