#include "core/counting/colours/shapes.h"

#include <algorithm>

namespace lode::internal {

Shapes::Id Shapes::below(const PlainGraph& tree, VertexId root, VertexId parent) {
  Children children;
  for (const Edge& edge : tree.edges) {
    const VertexId child = edge.from == root ? edge.to : edge.from;
    if ((edge.from != root && edge.to != root) || child == parent) continue;
    children.push_back(
        {link_kind(edge.label, directed_ && edge.to == root), below(tree, child, root)});
  }
  std::ranges::sort(children);
  const auto [entry, is_new] =
      ids_.try_emplace({tree.labels[root], children}, static_cast<Id>(shapes_.size()));
  if (!is_new) return entry->second;

  double automorphisms = 1;
  for (std::size_t i = 0, equals = 0; i < children.size(); ++i) {
    equals = i > 0 && children[i] == children[i - 1] ? equals + 1 : 1;
    automorphisms *= static_cast<double>(equals) * shapes_[children[i].subtree].automorphisms;
  }
  shapes_.push_back({tree.labels[root], children, 1 + vertices(children), automorphisms});
  return entry->second;
}

}  // namespace lode::internal
