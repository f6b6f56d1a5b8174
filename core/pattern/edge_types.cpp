#include "core/pattern/edge_types.h"

#include <algorithm>
#include <tuple>

namespace lode::internal {
namespace {

struct OrientedEdge {
  CountedEdge edge;
  bool incoming;
  bool is_loop;
};

// Turns each edge to start at its rarer end, and sorts the edges.
std::vector<OrientedEdge> rarest_first(std::span<const CountedEdge> edges, const GraphSet& graphs) {
  std::vector<std::uint64_t> ends(graphs.vertex_labels.size());
  for (const auto& [labels, count, occurrences] : edges) {
    ends[labels.from] += count;
    if (labels.to != LabelTriple::kLoop) ends[labels.to] += count;
  }
  const auto rarity = [&](LabelId label) {
    return std::pair(ends[label], graphs.vertex_labels.text(label));
  };
  std::vector<OrientedEdge> oriented;
  for (const auto& [labels, count, occurrences] : edges) {
    if (labels.to == LabelTriple::kLoop) {
      oriented.push_back(
          {{{labels.from, labels.edge, labels.from}, count, occurrences}, false, true});
      continue;
    }
    const bool turn = rarity(labels.to) < rarity(labels.from);
    oriented.push_back(
        {{turn ? labels.reversed() : labels, count, occurrences}, turn && graphs.directed, false});
  }
  std::ranges::sort(oriented, {}, [&](const OrientedEdge& item) {
    const LabelTriple& labels = item.edge.labels;
    return std::tuple(!item.is_loop, item.edge.count, rarity(labels.from), rarity(labels.to),
                      graphs.edge_labels.text(labels.edge), item.incoming);
  });
  return oriented;
}

}  // namespace

EdgeTypes::EdgeTypes(std::span<const CountedEdge> edges, const GraphSet& graphs)
    : directed_(graphs.directed),
      has_parallel_edges_(graphs.has_parallel_edges),
      leaving_(graphs.vertex_labels.size()) {
  for (const auto& [edge, incoming, is_a_loop] : rarest_first(edges, graphs)) {
    const TypeId id = size();
    loops_ += is_a_loop ? 1 : 0;
    if (is_a_loop || (!directed_ && edge.labels.from == edge.labels.to)) {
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
    if (type.incoming) continue;
    by_labels_[{type.labels.from, type.labels.edge,
                is_loop(id) ? LabelTriple::kLoop : type.labels.to}] = id;
  }
}

}  // namespace lode::internal
