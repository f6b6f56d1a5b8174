#include "core/database/embeddings/listing.h"

namespace lode::internal {

void append_embeddings(Matcher& matcher, const GraphStore& shelf, std::uint32_t graph,
                       std::uint32_t most, const Worker& worker, Embeddings& embeddings) {
  matcher.for_each(shelf, graph, worker, [&] {
    embeddings.push_back(shelf.graphs[graph].id);
    for (VertexId vertex = 0; vertex < matcher.vertices(); ++vertex) {
      embeddings.push_back(shelf.origins[matcher.image_of(vertex)]);
    }
    return --most > 0;
  });
}

Embeddings list_embeddings(const MiningContext& bench, Worker& worker, const Pattern& pattern,
                           std::span<const Segment> segments) {
  Embeddings embeddings;
  if (bench.query.embeddings == 0) return embeddings;
  Matcher& matcher = bench.scratch(worker).matcher;
  matcher.prepare(pattern);
  for (const Segment& segment : segments) {
    for (const std::uint32_t graph : std::span(segment.graphs, segment.groups)) {
      append_embeddings(matcher, *segment.shelf, graph, bench.query.embeddings, worker, embeddings);
    }
  }
  sort_embeddings(embeddings, pattern.vertex_count(), 0);
  return embeddings;
}

Embeddings list_embeddings(const GraphSet& graphs, LabelId label, std::span<const GraphId> holders,
                           std::uint32_t most) {
  Embeddings embeddings;
  for (const GraphId id : holders) {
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
