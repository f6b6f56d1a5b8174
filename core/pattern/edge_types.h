#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/graph/graph_set.h"
#include "core/pattern/triple_map.h"

namespace lode::internal {

using TypeId = std::uint32_t;
inline constexpr TypeId kNoType = UINT32_MAX;

// An edge as seen from one of its ends. Direction is part of the type, so the miners treat a
// directed graph as an undirected one in which a pair may have two edges.
struct EdgeType {
  LabelTriple labels;
  bool incoming;  // The arc points at the `from` end. Never set in an undirected graph.
  TypeId reverse;
  std::uint32_t ordinal;    // Position in EdgeTypes::leaving(labels.from).
  GraphId graphs = 0;       // That hold it, in a database.
  std::uint64_t edges = 0;  // In the whole input.
};

struct CountedEdge {
  LabelTriple labels;
  std::uint64_t count;
  GraphId graphs = 0;
};

// The alphabet of DFS codes. Codes are compared by type id, so the order of the types fixes the
// canonical form. The rarest come first: a search that starts from a rare edge has few embeddings,
// and by the time it starts from a common one, few types are left to add. Ties go by the labels'
// text, so the order does not depend on that of the input. A type and its reverse are adjacent.
class EdgeTypes {
 public:
  // `graphs` gives the direction and the labels' text. An undirected edge is listed one way only.
  EdgeTypes(std::span<const CountedEdge> edges, const GraphSet& graphs);

  bool directed() const { return directed_; }
  TypeId size() const { return static_cast<TypeId>(types_.size()); }
  LabelId vertex_labels() const { return static_cast<LabelId>(leaving_.size()); }
  const EdgeType& operator[](TypeId type) const { return types_[type]; }

  // The types that start at a label, commonest (highest id) first.
  std::span<const TypeId> leaving(LabelId label) const { return leaving_[label]; }

  // The type of a graph's edge as seen from its `from` end, or kNoType.
  TypeId find(const LabelTriple& labels) const {
    const TypeId* type = by_labels_.find(labels);
    return type == nullptr ? kNoType : *type;
  }
  TypeId find(const GraphView& graph, const Edge& edge) const {
    return find({graph.labels[edge.from], edge.label, graph.labels[edge.to]});
  }

 private:
  bool directed_;
  std::vector<EdgeType> types_;
  std::vector<std::vector<TypeId>> leaving_;
  TripleMap<TypeId> by_labels_;  // The types that are not incoming.
};

}  // namespace lode::internal
