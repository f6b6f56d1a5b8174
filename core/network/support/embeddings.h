#pragma once

#include <functional>
#include "core/network/index/network.h"
#include "core/pattern/embeddings.h"
#include "core/pattern/pattern.h"
#include "runtime/scheduler/worker.h"

namespace lode::internal {

// Gives a local vertex's number in the input.
using InputIdOf = std::function<VertexId(LabelId, LocalVertex)>;

// Embeddings are ordered first by this vertex's image. It is no leaf, unless all are.
VertexId leading_vertex(const Pattern& pattern);

// The first `most` embeddings that map the leading vertex to one of Network::ids, in an order that
// depends on the input's numbers alone.
Embeddings list_embeddings(const Network& network, const Pattern& pattern, std::uint32_t most,
                           const InputIdOf& id_of, const NetworkTuning& tuning, Worker& worker);

// The same for a single vertex.
Embeddings list_embeddings(const Network& network, LabelId label, std::uint32_t most);

}  // namespace lode::internal
