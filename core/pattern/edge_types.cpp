#include "core/pattern/edge_types.h"

#include <algorithm>
#include <tuple>

namespace lode::internal {
namespace {

struct OrientedEdge {
  CountedEdge edge;
  bool incoming;
};

// Turns each edge to start at its rarer end, and sorts the edges.
std::vector<OrientedEdge> rarest_first(std::span<const CountedEdge> edges, const GraphSet& graphs) {
  std::vector<std::uint64_t> ends(graphs.vertex_labels.size());
  for (const auto& [labels, count, occurrences] : edges) {
    ends[labels.from] += count;
    ends[labels.to] += count;
  }
  const auto rarity = [&](LabelId label) {
    return std::pair(ends[label], graphs.vertex_labels.text(label));
  };
  std::vector<OrientedEdge> oriented;
  for (const auto& [labels, count, occurrences] : edges) {
    const bool turn = rarity(labels.to) < rarity(labels.from);
    oriented.push_back(
        {{turn ? labels.reversed() : labels, count, occurrences}, turn && graphs.directed});
  }
  std::ranges::sort(oriented, {}, [&](const OrientedEdge& item) {
    const LabelTriple& labels = item.edge.labels;
    return std::tuple(item.edge.count, rarity(labels.from), rarity(labels.to),
                      graphs.edge_labels.text(labels.edge), item.incoming);
  });
  return oriented;
}

}  // namespace

EdgeTypes::EdgeTypes(std::span<const CountedEdge> edges, const GraphSet& graphs)
    : directed_(graphs.directed), leaving_(graphs.vertex_labels.size()) {
  for (const auto& [edge, incoming] : rarest_first(edges, graphs)) {
    const TypeId id = size();
    if (!directed_ && edge.labels.from == edge.labels.to) {
      types_.push_back({edge.labels, false, id, 0, edge.graphs, edge.count});
    } else {
      types_.push_back({edge.labels, incoming, id + 1, 0, edge.graphs, edge.count});
      types_.push_back(
          {edge.labels.reversed(), directed_ && !incoming, id, 0, edge.graphs, edge.count});
    }
  }
  for (TypeId id = size(); id-- > 0;) {
    EdgeType& type = types_[id];
    type.ordinal = static_cast<std::uint32_t>(leaving_[type.labels.from].size());
    leaving_[type.labels.from].push_back(id);
    if (!type.incoming) by_labels_[type.labels] = id;
  }
}

}  // namespace lode::internal
