#pragma once

#include "core/database/embeddings/rows.h"
#include "core/database/mining_context.h"
#include "core/pattern/sink.h"

namespace lode::internal {

// Appends up to `most` embeddings, in one graph, of the pattern that `matcher` is prepared for. The
// store must have been built with `keeps_origins`.
void append_embeddings(Matcher& matcher, const GraphStore& store, std::uint32_t graph,
                       std::uint32_t most, const Worker& worker, Embeddings& embeddings);

// The first query.embeddings in each graph that the segments hold, by ascending graph.
Embeddings list_embeddings(const MiningContext& context, Worker& worker, const Pattern& pattern,
                           std::span<const Segment> segments);

// The same for a single vertex, in the graphs that hold its label.
Embeddings list_embeddings(const GraphSet& graphs, LabelId label,
                           std::span<const GraphId> occurrences, std::uint32_t most);

}  // namespace lode::internal
