#pragma once

#include "core/graph/graph_set.h"

namespace lode::internal {

// Consecutive vertices of a network that is laid out for counting.
struct VertexRange {
  VertexId begin = 0;
  VertexId end = 0;

  std::size_t size() const { return end - begin; }
  bool contains(VertexId vertex) const { return vertex - begin < end - begin; }
};

}  // namespace lode::internal
