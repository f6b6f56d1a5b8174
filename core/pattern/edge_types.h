#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "core/graph/graph_set.h"
#include "core/pattern/triple_map.h"

namespace lode::internal {

using TypeId = std::uint32_t;
inline constexpr TypeId kNoType = UINT32_MAX;

// An edge as seen from one of its ends. Direction is part of the type, so the miners treat a
// directed graph as an undirected one in which a pair may have several edges.
struct EdgeType {
  LabelTriple labels;  // A loop has its vertex's label at both ends.
  bool incoming;       // The arc points at the `from` end. Never set in an undirected graph.
  TypeId reverse;
  std::uint32_t ordinal;    // Position in EdgeTypes::leaving(labels.from).
  GraphId graphs = 0;       // That hold it, in a database.
  std::uint64_t edges = 0;  // In the whole input.
  bool is_on_ring = false;  // Set only when mining whole rings.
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
// Loops come before all others, as a code starts with a loop if its pattern has any.
class EdgeTypes {
 public:
  // `graphs` gives the direction and the labels' text. An undirected edge is listed one way only.
  EdgeTypes(std::span<const CountedEdge> edges, const GraphSet& graphs);

  // For types that were counted in with_ring_labels(): gives them back their own labels, and sets
  // is_on_ring. find() goes on taking the marked labels.
  void unmark_rings(LabelId edge_labels) {
    for (EdgeType& type : types_) {
      type.is_on_ring = type.labels.edge >= edge_labels;
      type.labels.edge %= edge_labels;
    }
  }

  bool directed() const { return directed_; }
  // Whether two vertices can have more than one edge between them.
  bool allows_parallel_edges() const { return directed_ || has_parallel_edges_; }
  // Whether two types that lead from one vertex to the same label can lie on one pair.
  bool can_be_parallel(TypeId a, TypeId b) const {
    return has_parallel_edges_ ? a != b : types_[a].incoming != types_[b].incoming;
  }
  // The types below this are loops.
  TypeId loops() const { return loops_; }
  bool is_loop(TypeId type) const { return type < loops_; }
  TypeId size() const { return static_cast<TypeId>(types_.size()); }
  LabelId vertex_labels() const { return static_cast<LabelId>(leaving_.size()); }
  const EdgeType& operator[](TypeId type) const { return types_[type]; }

  // The types that start at a label, commonest (highest id) first.
  std::span<const TypeId> leaving(LabelId label) const { return leaving_[label]; }
  // Those among them that are loops, and at least `lowest`.
  std::span<const TypeId> loops_at(LabelId label, TypeId lowest) const {
    const auto end_of = [&](TypeId least) {
      return std::ranges::upper_bound(leaving_[label], least, std::greater<>());
    };
    return lowest < loops_ ? std::span(end_of(loops_), end_of(lowest)) : std::span<const TypeId>();
  }

  // The type of a graph's edge as seen from its `from` end, or kNoType.
  TypeId find(const LabelTriple& labels) const {
    const TypeId* type = by_labels_.find(labels);
    return type == nullptr ? kNoType : *type;
  }
  TypeId find(const GraphView& graph, const Edge& edge) const {
    return find(LabelTriple::of(graph.labels, edge));
  }

 private:
  bool directed_;
  bool has_parallel_edges_;
  TypeId loops_ = 0;
  std::vector<EdgeType> types_;
  std::vector<std::vector<TypeId>> leaving_;
  TripleMap<TypeId> by_labels_;  // The types that are not incoming.
};

}  // namespace lode::internal
