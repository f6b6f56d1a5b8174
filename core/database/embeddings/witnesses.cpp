#include "core/database/embeddings/witnesses.h"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace lode::internal {

WitnessBuilder::WitnessBuilder(const Pattern& pattern, const GraphStore& store, std::size_t count,
                               Matcher& matcher, const Worker& worker, Pieces& pieces)
    : pattern_(pattern),
      store_(store),
      matcher_(matcher),
      worker_(worker),
      graphs_(pieces.allocate<std::uint32_t>(count)),
      starts_(pieces.allocate<std::uint32_t>(count + 1)),
      hints_(pieces.allocate<TypeMask>(count)),
      images_(pieces.allocate<Image>(count * pattern.vertex_count())) {
  std::iota(starts_.begin(), starts_.end(), 0);
  // One embedding cannot rule out any type.
  std::ranges::fill(hints_, ~TypeMask{0});
}

void WitnessBuilder::search(std::uint32_t graph) {
  if (!std::exchange(prepared_, true)) matcher_.prepare(pattern_);
  if (!matcher_.find(store_, graph, worker_)) {
    throw std::logic_error("a graph that was counted for a pattern does not hold it");
  }
  for (VertexId vertex = 0; vertex < pattern_.vertex_count(); ++vertex) {
    image(vertex) = matcher_.image_of(vertex);
  }
  graphs_[added_++] = graph;
}

void WitnessBuilder::extend(const Segment& parent, Hit hit) {
  if (hit.row == Hit::kNoRow) {
    search(parent.graphs[hit.group]);
    return;
  }
  const CodeEdge& edge = pattern_.edges().back();
  const VertexId inherited = edge.forward() ? edge.to : pattern_.vertex_count();
  for (VertexId vertex = 0; vertex < inherited; ++vertex) {
    image(vertex) = parent.column(vertex)[hit.row];
  }
  if (edge.forward()) {
    const auto take_if_free = [&](Image target) {
      for (VertexId vertex = 0; vertex < inherited; ++vertex) {
        if (image(vertex) == target) return false;
      }
      image(edge.to) = target;
      return true;
    };
    const Adjacency& graph = store_.adjacency;
    const Image source = image(edge.from);
    graph.any_target(source, graph.find_run(source, pattern_.types()[edge.type].ordinal),
                     take_if_free);
  }
  graphs_[added_++] = parent.graphs[hit.group];
}

Segment WitnessBuilder::segment() const {
  return {.store = &store_,
          .adjacency = &store_.adjacency,
          .witnesses = true,
          .groups = static_cast<std::uint32_t>(added_),
          .graphs = graphs_.data(),
          .starts = starts_.data(),
          .hints = hints_.data(),
          .free = nullptr,
          .images = images_.data(),
          .columns = pattern_.vertex_count(),
          .column_length = graphs_.size()};
}

}  // namespace lode::internal
