#pragma once

#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "core/graph/graph_set.h"

namespace lode::internal {

// Union-find over vertices. A set is named by its lowest member.
class DisjointSets {
 public:
  explicit DisjointSets(std::uint64_t vertices) : parent_(vertices), size_(vertices, 1) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  VertexId find(VertexId vertex) {
    while (parent_[vertex] != vertex) vertex = parent_[vertex] = parent_[parent_[vertex]];
    return vertex;
  }

  std::uint32_t size(VertexId set) const { return size_[set]; }

  // Joins two vertices' sets, unless the result would be larger than `most`.
  void join(VertexId a, VertexId b, std::uint64_t most = UINT64_MAX) {
    a = find(a);
    b = find(b);
    if (a == b || std::uint64_t{size_[a]} + size_[b] > most) return;
    if (a > b) std::swap(a, b);
    parent_[b] = a;
    size_[a] += size_[b];
  }

 private:
  std::vector<VertexId> parent_;
  std::vector<std::uint32_t> size_;
};

}  // namespace lode::internal
