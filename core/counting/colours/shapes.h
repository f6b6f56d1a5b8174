#pragma once

#include <map>
#include <vector>

#include "core/counting/templates.h"

namespace lode::internal {

// Numbers rooted trees, so that isomorphic ones get the same id, and with it one table.
class Shapes {
 public:
  using Id = std::uint32_t;

  // A child's subtree, and the edge that joins it to its parent.
  struct ChildSubtree {
    LinkKind link;
    Id subtree;

    auto operator<=>(const ChildSubtree&) const = default;
  };
  using Children = std::vector<ChildSubtree>;  // Sorted.

  struct Shape {
    LabelId label;
    Children children;
    std::uint32_t vertices;
    double automorphisms;  // Those that keep the root, the labels and the directions.
  };

  explicit Shapes(bool directed) : directed_(directed) {}

  Id rooted(const PlainGraph& tree, VertexId root) { return below(tree, root, root); }
  const Shape& operator[](Id id) const { return shapes_[id]; }

  std::uint32_t vertices(const Children& children) const {
    std::uint32_t sum = 0;
    for (const ChildSubtree& child : children) sum += shapes_[child.subtree].vertices;
    return sum;
  }

 private:
  Id below(const PlainGraph& tree, VertexId root, VertexId parent);

  bool directed_;
  std::vector<Shape> shapes_;
  std::map<std::pair<LabelId, Children>, Id> ids_;
};

}  // namespace lode::internal
