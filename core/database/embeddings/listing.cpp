#include "core/database/embeddings/listing.h"

namespace lode::internal {

void append_embeddings(Matcher& matcher, const GraphStore& store, std::uint32_t graph,
                       std::uint32_t most, const Worker& worker, Embeddings& embeddings) {
  matcher.for_each(store, graph, worker, [&] {
    embeddings.push_back(store.graphs[graph].id);
    for (VertexId vertex = 0; vertex < matcher.vertices(); ++vertex) {
      embeddings.push_back(store.origins[matcher.image_of(vertex)]);
    }
    return --most > 0;
  });
}

Embeddings list_embeddings(const MiningContext& context, Worker& worker, const Pattern& pattern,
                           std::span<const Segment> segments) {
  Embeddings embeddings;
  if (context.query.embeddings == 0) return embeddings;
  Matcher& matcher = context.scratch(worker).matcher;
  matcher.prepare(pattern);
  for (const Segment& segment : segments) {
    for (const std::uint32_t graph : std::span(segment.graphs, segment.groups)) {
      append_embeddings(matcher, *segment.store, graph, context.query.embeddings, worker,
                        embeddings);
    }
  }
  sort_embeddings(embeddings, pattern.vertex_count(), 0);
  return embeddings;
}

Embeddings list_embeddings(const GraphSet& graphs, LabelId label,
                           std::span<const GraphId> occurrences, std::uint32_t most) {
  Embeddings embeddings;
  for (const GraphId id : occurrences) {
    const std::span<const LabelId> labels = graphs.graph(id).labels;
    for (VertexId vertex = 0, left = most; left > 0 && vertex < labels.size(); ++vertex) {
      if (labels[vertex] != label) continue;
      embeddings.insert(embeddings.end(), {id, vertex});
      --left;
    }
  }
  return embeddings;
}

}  // namespace lode::internal
