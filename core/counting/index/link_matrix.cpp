#include "core/counting/index/link_matrix.h"

#include <algorithm>

#include "core/base/bits.h"

namespace lode::internal {

LinkMatrix::LinkMatrix(const PlainGraph& graph, bool directed)
    : labels_(graph.labels), neighbours_(size()) {
  std::vector<std::vector<LinkKind>> pairs(std::size_t{size()} * size());
  for (const Edge& edge : graph.edges) {
    pairs[edge.from * size() + edge.to].push_back(link_kind(edge.label, false));
    if (edge.is_loop()) continue;
    pairs[edge.to * size() + edge.from].push_back(link_kind(edge.label, directed));
    neighbours_[edge.from] |= 1U << edge.to;
    neighbours_[edge.to] |= 1U << edge.from;
  }
  for (std::vector<LinkKind>& pair : pairs) {
    std::ranges::sort(pair);
    links_.push_back(static_cast<Link>(std::ranges::find(kinds_, pair) - kinds_.begin()));
    if (links_.back() == kinds_.size()) kinds_.push_back(pair);
  }
}

std::uint32_t LinkMatrix::degree(VertexId vertex) const { return count_bits(neighbours_[vertex]); }

bool LinkMatrix::are_twins(VertexId a, VertexId b) const {
  for (VertexId other = 0; other < size(); ++other) {
    const VertexId swapped = other == a ? b : other == b ? a : other;
    if (link(a, other) != link(b, swapped)) return false;
  }
  return label(a) == label(b);
}

bool LinkMatrix::has_odd_cycle() const {
  // The vertices that walks of even and of odd length reach.
  std::array<std::uint32_t, 2> reached{1, 0};
  for (VertexId length = 0; length < 2 * size(); ++length) {
    for (VertexId vertex = 0; vertex < size(); ++vertex) {
      if ((reached[length % 2] >> vertex & 1) != 0) reached[1 - length % 2] |= neighbours_[vertex];
    }
  }
  return (reached[0] & reached[1]) != 0;
}

}  // namespace lode::internal
