#include "core/pattern/coding.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <queue>

#include "core/graph/disjoint_sets.h"
#include "core/pattern/canonical.h"

namespace lode::internal {
namespace {

std::vector<std::optional<LabelId>> ids_in(const Dictionary& known, const Dictionary& texts) {
  std::vector<std::optional<LabelId>> ids;
  for (LabelId label = 0; label < texts.size(); ++label) {
    ids.push_back(known.find(texts.text(label)));
  }
  return ids;
}

CodeEdge from_higher_end(const CodeEdge& edge, const EdgeTypes& types) {
  return edge.forward() ? CodeEdge{edge.to, edge.from, types[edge.type].reverse} : edge;
}

}  // namespace

bool is_connected(const GraphView& graph) {
  DisjointSets pieces(graph.labels.size());
  for (const Edge& edge : graph.edges) pieces.join(edge.from, edge.to);
  return !graph.labels.empty() && pieces.size(0) == graph.labels.size();
}

PatternCoder::PatternCoder(const GraphSet& patterns, const GraphSet& graphs, const EdgeTypes& types)
    : patterns_(patterns),
      types_(types),
      vertex_labels_(ids_in(graphs.vertex_labels, patterns.vertex_labels)),
      edge_labels_(ids_in(graphs.edge_labels, patterns.edge_labels)) {}

bool PatternCoder::encode(GraphId id) {
  const GraphView graph = patterns_.graph(id);
  labels_.clear();
  for (const LabelId label : graph.labels) {
    const std::optional<LabelId> known = vertex_labels_[label];
    if (!known) return false;
    labels_.push_back(*known);
  }
  edges_.clear();
  for (const Edge& edge : graph.edges) {
    const std::optional<LabelId> label = edge_labels_[edge.label];
    const TypeId type =
        label ? types_.find(LabelTriple::of(labels_, {edge.from, edge.to, *label})) : kNoType;
    if (type == kNoType) return false;
    edges_.push_back(from_higher_end({edge.from, edge.to, type}, types_));
  }
  vertex_of_.clear();
  if (order_edges()) return true;
  renumber();
  return order_edges();
}

// Each vertex is reached from its latest earlier neighbour. Returns false if one has none.
bool PatternCoder::order_edges() {
  ends_.assign(labels_.size() + 1, 0);
  for (const CodeEdge& edge : edges_) ++ends_[edge.from + 1];
  std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
  code_.resize(edges_.size());
  for (const CodeEdge& edge : edges_) code_[ends_[edge.from]++] = edge;
  auto begin = code_.begin();
  for (VertexId vertex = 0; vertex < labels_.size(); ++vertex) {
    const auto end = code_.begin() + ends_[vertex];
    if (end - begin > 1) {
      std::ranges::sort(begin, end, {},
                        [](const CodeEdge& edge) { return pack_pair(edge.to, edge.type); });
    }
    const auto loops = std::find_if(begin, end, std::mem_fn(&CodeEdge::is_loop));
    if (vertex > 0) {
      if (loops == begin) return false;
      std::rotate(begin, loops - 1, loops);
      *begin = {begin->to, vertex, types_[begin->type].reverse};
    }
    begin = end;
  }
  return true;
}

// The next number goes to the lowest vertex that has a numbered neighbour.
void PatternCoder::renumber() {
  std::vector<std::vector<VertexId>> neighbours(labels_.size());
  for (const CodeEdge& edge : edges_) {
    neighbours[edge.from].push_back(edge.to);
    neighbours[edge.to].push_back(edge.from);
  }
  vertex_of_.assign(labels_.size(), kNoVertex);
  std::priority_queue<VertexId, std::vector<VertexId>, std::greater<>> reached;
  reached.push(0);
  for (VertexId next = 0; !reached.empty();) {
    const VertexId vertex = reached.top();
    reached.pop();
    if (vertex_of_[vertex] != kNoVertex) continue;
    vertex_of_[vertex] = next++;
    for (const VertexId other : neighbours[vertex]) reached.push(other);
  }
  for (CodeEdge& edge : edges_) {
    edge = from_higher_end({vertex_of_[edge.from], vertex_of_[edge.to], edge.type}, types_);
  }
}

GraphSet PatternCoder::translated_patterns() const {
  GraphSet set{.labels = patterns_.labels,
               .edges = patterns_.edges,
               .first_vertex = patterns_.first_vertex,
               .first_edge = patterns_.first_edge};
  for (LabelId& label : set.labels) label = vertex_labels_[label].value_or(0);
  for (Edge& edge : set.edges) edge.label = edge_labels_[edge.label].value_or(0);
  return set;
}

}  // namespace lode::internal
