#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/network/support/problem.h"
#include "core/pattern/canonical.h"

namespace lode::internal {

// A pattern as the witness search reads it. Shared by all the threads that work on one problem.
// Loops are left out, because make_consistent() has removed the images that lack them.
struct SearchPlan {
  struct Link {
    VertexId to;
    std::uint32_t back;  // The same edge from its other end, as a position in `links`.
    const Relation* relation;
  };

  struct Vertex {
    VertexSet domain;
    std::uint32_t first_link = 0;
    std::uint32_t end_link = 0;
    std::uint32_t label_class = 0;
    // The previous and the next of its twins in the same orbit, or kNoVertex.
    VertexId twin_before = kNoVertex;
    VertexId twin_after = kNoVertex;
  };

  explicit SearchPlan(const Problem& problem);
  VertexId vertex_count() const { return static_cast<VertexId>(vertices.size()); }

  std::vector<Vertex> vertices;
  std::vector<Link> links;
  std::vector<std::vector<VertexId>> label_classes;  // The vertices that compete for images.
  std::vector<VertexId> inner;
  std::vector<VertexId> leaves;
};

}  // namespace lode::internal
