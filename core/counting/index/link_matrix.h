#pragma once

#include <vector>

#include "core/counting/templates.h"

namespace lode::internal {

// A template by its pairs of vertices. All the edges on a pair make one link, and a vertex's loops
// make its link to itself.
class LinkMatrix {
 public:
  using Link = std::uint32_t;  // Links with the same edges have the same number.
  static constexpr Link kNone = 0;

  LinkMatrix(const PlainGraph& graph, bool directed);

  VertexId size() const { return static_cast<VertexId>(labels_.size()); }
  LabelId label(VertexId vertex) const { return labels_[vertex]; }
  Link link(VertexId from, VertexId to) const { return links_[from * size() + to]; }
  // As bits, without the vertex itself.
  std::uint32_t neighbours(VertexId vertex) const { return neighbours_[vertex]; }
  std::uint32_t degree(VertexId vertex) const;
  // By link: its edges, as seen from its first vertex, ascending.
  const std::vector<std::vector<LinkKind>>& kinds() const { return kinds_; }

  // Whether swapping the two, and nothing else, is an automorphism.
  bool are_twins(VertexId a, VertexId b) const;
  bool has_odd_cycle() const;

 private:
  std::vector<LabelId> labels_;
  std::vector<Link> links_;
  std::vector<std::uint32_t> neighbours_;
  std::vector<std::vector<LinkKind>> kinds_{{}};
};

}  // namespace lode::internal
