#include "core/graph/rings.h"

#include <algorithm>
#include <numeric>

namespace lode::internal {
namespace {

// Tarjan's method: a tree edge of a depth-first search is a bridge if no other edge leads from
// below it to above it. Reuse one object for many graphs.
class BridgeFinder {
 public:
  // By edge.
  const std::vector<bool>& find(const GraphView& graph) {
    list_edges(graph);
    is_bridge_.assign(graph.edges.size(), false);
    depths_.assign(graph.labels.size(), 0);
    for (VertexId root = 0; root < graph.labels.size(); ++root) {
      if (depths_[root] == 0) search_from(root, graph);
    }
    return is_bridge_;
  }

 private:
  struct Visit {
    VertexId vertex;
    std::size_t by_edge;
    std::size_t next;       // In edges_.
    std::uint32_t reaches;  // The least depth that an edge from its subtree leads to.
  };

  void list_edges(const GraphView& graph) {
    starts_.assign(graph.labels.size() + 1, 0);
    for (const Edge& edge : graph.edges) {
      ++starts_[edge.from];
      ++starts_[edge.to];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    edges_.resize(starts_.back());
    for (std::size_t i = 0; i < graph.edges.size(); ++i) {
      edges_[--starts_[graph.edges[i].from]] = i;
      edges_[--starts_[graph.edges[i].to]] = i;
    }
  }

  void enter(VertexId vertex, std::size_t by_edge) {
    depths_[vertex] = static_cast<std::uint32_t>(path_.size() + 1);
    path_.push_back({vertex, by_edge, starts_[vertex], depths_[vertex]});
  }

  void search_from(VertexId root, const GraphView& graph) {
    for (enter(root, SIZE_MAX); !path_.empty();) {
      Visit& visit = path_.back();
      if (visit.next == starts_[visit.vertex + 1]) {
        const Visit done = visit;
        path_.pop_back();
        if (path_.empty()) return;
        is_bridge_[done.by_edge] = done.reaches == depths_[done.vertex];
        path_.back().reaches = std::min(path_.back().reaches, done.reaches);
        continue;
      }
      const std::size_t edge = edges_[visit.next++];
      const VertexId other = graph.edges[edge].from ^ graph.edges[edge].to ^ visit.vertex;
      if (depths_[other] == 0) {
        enter(other, edge);
      } else if (edge != visit.by_edge) {
        visit.reaches = std::min(visit.reaches, depths_[other]);
      }
    }
  }

  std::vector<std::size_t> starts_;
  std::vector<std::size_t> edges_;
  std::vector<std::uint32_t> depths_;
  std::vector<Visit> path_;
  std::vector<bool> is_bridge_;
};

}  // namespace

GraphSet with_ring_labels(const GraphSet& graphs, const Parallel& parallel) {
  GraphSet marked = graphs;
  // No text that was read has this byte, as it is not UTF-8.
  constexpr char kRingMark = '\xFE';
  const LabelId labels = graphs.edge_labels.size();
  for (LabelId label = 0; label < labels; ++label) {
    std::string text = std::string(graphs.edge_labels.text(label)) + kRingMark;
    while (marked.edge_labels.intern(text) != labels + label) text += kRingMark;
  }
  const std::vector<GraphId> cuts = cut_into_runs(graphs);
  parallel.for_each(cuts.size() - 1, [&](std::size_t run) {
    BridgeFinder finder;
    for (GraphId id = cuts[run]; id < cuts[run + 1]; ++id) {
      Edge* edge = marked.edges.data() + graphs.first_edge[id];
      for (const bool is_bridge : finder.find(graphs.graph(id))) {
        edge++->label += is_bridge ? 0 : labels;
      }
    }
  });
  return marked;
}

}  // namespace lode::internal
