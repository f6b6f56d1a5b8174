#pragma once

#include <cstdint>

#include "core/graph/graph_set.h"

namespace lode::internal {

// Chooses the part of an input that a GraphBuilder keeps, so that the whole is never held. It may
// throw to end the reading. The base class keeps nothing.
class LoadFilter {
 public:
  virtual ~LoadFilter() = default;

  // Vertices are numbered through the whole input here.
  virtual bool keeps_vertex(std::uint64_t /*vertex*/) { return false; }
  // The ends count from `first_vertex`, the first of their graph. The filter may renumber them.
  virtual bool keeps_edge(Edge& /*edge*/, std::uint64_t /*first_vertex*/) { return false; }
  virtual void end_graph() {}

  // Must leave each edge's ends within its graph, and the edges in their order.
  virtual void finish(GraphSet& /*kept*/) {}
  // Whether this part counts the edge's repeats. Of all the parts that keep an edge, just one must.
  // It is called after finish().
  virtual bool counts(const Edge& /*edge*/) const { return true; }
};

}  // namespace lode::internal
