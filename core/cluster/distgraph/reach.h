#pragma once

#include <span>

#include "core/cluster/distgraph/halo.h"
#include "core/network/support/problem.h"

namespace lode::internal {

// Adds to `reached`, by label, at least the external images of the embeddings that map an inner
// vertex to an owned one. Expanding those gives the part all such embeddings of the children.
void mark_reach(const Problem& problem, const Halo& halo, std::span<const VertexSet> reached);

}  // namespace lode::internal
