#pragma once

#include <cstdint>
#include <string_view>

#include "core/graph/graph_set.h"

namespace lode::internal {

// Takes an input from a GraphBuilder as it is read, so that the whole is never held. The builder
// then keeps only counts and dictionaries. It may throw to end the reading.
class GraphListener {
 public:
  virtual ~GraphListener() = default;

  virtual void add_vertex(LabelId /*label*/, const VertexName& /*name*/) {}
  // Repeated edges come again. The ends count from `first_vertex`, the number of vertices before
  // their graph.
  virtual void add_edge(const Edge& /*edge*/, std::uint64_t /*first_vertex*/) {}
  virtual void end_graph(std::string_view /*name*/, std::uint32_t /*graph_class*/) {}
};

}  // namespace lode::internal
