#include "core/database/index/ring_systems.h"
#include <algorithm>

namespace lode::internal {
namespace {

// Finds the ring systems, which are the 2-edge-connected components. Each edge outside a spanning
// forest closes a cycle with the forest's path between its ends, and that cycle's vertices are
// merged.
class RingFinder {
 public:
  void mark(GraphStore& store, Image first, Image end) {
    first_ = first;
    nodes_.assign(end - first, {});
    for (Image root = first; root < end; ++root) {
      if (node(root).depth == 0) search_from(root, store);
    }
    for (Image vertex = first; vertex < end; ++vertex) {
      store.vertices[vertex].ring_system = static_cast<std::uint8_t>(top_of(vertex));
    }
  }

 private:
  struct Node {
    std::uint32_t depth = 0;
    Image parent = 0;
    Image above = 0;  // In its ring system, or itself at the top of that.
  };

  Node& node(Image vertex) { return nodes_[vertex - first_]; }

  Image top_of(Image vertex) {
    while (node(vertex).above != vertex) {
      vertex = node(vertex).above = node(node(vertex).above).above;
    }
    return vertex;
  }

  void search_from(Image root, const GraphStore& store) {
    node(root) = {1, root, root};
    queue_.assign(1, root);
    for (std::size_t i = 0; i < queue_.size(); ++i) {
      const Image vertex = queue_[i];
      const auto visit = [&](Image other) {
        if (node(other).depth == 0) {
          node(other) = {node(vertex).depth + 1, vertex, other};
          queue_.push_back(other);
        } else if (node(other).parent != vertex && node(vertex).parent != other) {
          close_ring(vertex, other);
        }
        return false;
      };
      store.adjacency.any_run(vertex, [&](std::uint32_t run, std::uint32_t /*ordinal*/) {
        return store.adjacency.any_target(vertex, run, visit);
      });
    }
  }

  void close_ring(Image a, Image b) {
    while ((a = top_of(a)) != (b = top_of(b))) {
      Node& deeper = node(node(a).depth > node(b).depth ? a : b);
      deeper.above = deeper.parent;
    }
  }

  Image first_ = 0;
  std::vector<Node> nodes_;
  std::vector<Image> queue_;
};

}  // namespace

void mark_ring_systems(GraphStore& store, const Parallel& parallel) {
  constexpr std::size_t kGraphsAtOnce = 1024;
  const std::size_t graphs = store.graphs.size() - 1;
  parallel.for_each((graphs + kGraphsAtOnce - 1) / kGraphsAtOnce, [&](std::size_t piece) {
    RingFinder finder;
    for (std::size_t i = piece * kGraphsAtOnce; i < std::min(graphs, (piece + 1) * kGraphsAtOnce);
         ++i) {
      finder.mark(store, store.graphs[i].first_vertex, store.graphs[i + 1].first_vertex);
    }
  });
}

}  // namespace lode::internal
