#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/pattern/edge_types.h"

namespace lode::internal {

// One graph, reduced to its edges of known type and with its vertices put in mining order: the
// vertices of a component together, and twins next to each other. Twins are vertices that can be
// swapped without changing the graph, such as the hydrogens of a methyl group or a clique's inner
// members. Vertices without edges are left out. Reuse one object for many graphs.
class TypedGraph {
 public:
  struct Arc {
    std::uint32_t ordinal;  // EdgeType::ordinal.
    VertexId to;

    auto operator<=>(const Arc&) const = default;
  };

  struct Place {
    VertexId vertex;
    std::uint32_t position_in_component;
    std::uint32_t component_size;
    bool follows_twin;
  };

  void assign(const GraphView& graph, const EdgeTypes& types);

  std::span<const Place> order() const { return order_; }
  std::uint32_t position(VertexId vertex) const { return position_[vertex]; }
  std::uint32_t largest_component() const { return largest_component_; }
  // Sorted.
  std::span<const Arc> arcs(VertexId vertex) const {
    return {arcs_.data() + first_arc_[vertex], arcs_.data() + first_arc_[vertex + 1]};
  }

 private:
  void gather_arcs(const GraphView& graph, const EdgeTypes& types);
  void find_twins(const GraphView& graph, const EdgeTypes& types);
  void join_if_twins(VertexId leader, VertexId vertex);
  void order_vertices();

  std::vector<TypeId> edge_types_;
  std::vector<std::size_t> first_arc_;
  RawVector<Arc> arcs_;
  std::vector<Arc> swapped_arcs_;

  std::vector<std::uint64_t> hashes_;
  std::vector<VertexId> by_hash_;
  std::vector<VertexId> leader_;     // The first of a vertex's twins, or itself.
  std::vector<VertexId> next_twin_;  // A list from each leader.

  std::vector<Place> order_;
  std::vector<std::uint32_t> position_;
  std::uint32_t largest_component_ = 0;
};

}  // namespace lode::internal
