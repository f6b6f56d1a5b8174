#pragma once

#include <map>
#include <span>
#include <vector>

#include "core/base/parallel.h"
#include "core/pattern/coding.h"

namespace lode::internal {

// The codes of a range of patterns, merged where they start alike.
class CodeTrie {
 public:
  struct Node {
    CodeEdge edge;  // That of a single vertex has its label in place of a type.
    std::uint32_t parent;
    std::uint32_t first_child = 0;
    std::uint32_t first_pattern = 0;
    std::uint64_t later_vertices =
        0;  // Those at which its descendants add edges: see vertex_bit().
  };

  // The children of this node are the single vertices.
  static constexpr std::uint32_t kRoot = 0;

  static constexpr std::uint64_t vertex_bit(VertexId vertex) {
    return std::uint64_t{1} << std::min(vertex, 63U);
  }

  // Leaves out the patterns that the coder cannot encode.
  CodeTrie(PatternCoder coder, GraphId begin, GraphId end, const Parallel& parallel);

  const Node& operator[](std::uint32_t node) const { return nodes_[node]; }
  // In DFS order.
  std::span<const std::uint32_t> children(std::uint32_t node) const {
    return {children_.data() + nodes_[node].first_child,
            children_.data() + nodes_[node + 1].first_child};
  }
  // Those whose code ends at the node.
  std::span<const GraphId> patterns(std::uint32_t node) const {
    return {patterns_.data() + nodes_[node].first_pattern,
            patterns_.data() + nodes_[node + 1].first_pattern};
  }
  // The number that a pattern's own vertex has in its code.
  VertexId vertex_of(GraphId pattern, VertexId vertex) const {
    const auto numbers = renumbered_.find(pattern);
    return numbers == renumbered_.end() ? vertex : numbers->second[vertex];
  }

 private:
  std::uint32_t child_of(std::uint32_t parent, const CodeEdge& edge);
  std::size_t slot_of(std::uint32_t parent, const CodeEdge& edge) const;
  void link(std::span<const std::pair<std::uint32_t, GraphId>> ends);

  std::vector<Node> nodes_{Node{}};  // In the end, one more marks the ends of the lists.
  std::vector<std::uint32_t> children_;
  std::vector<GraphId> patterns_;
  std::map<GraphId, std::vector<VertexId>> renumbered_;
  std::vector<std::uint32_t> slots_;  // Nodes by parent and edge, while it is built.
};

}  // namespace lode::internal
