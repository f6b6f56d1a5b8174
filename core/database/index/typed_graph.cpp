#include "core/database/index/typed_graph.h"

#include <algorithm>
#include <bit>
#include <numeric>

namespace lode::internal {
namespace {

constexpr VertexId kNone = UINT32_MAX;

std::uint64_t arc_hash(std::uint32_t ordinal, VertexId to) {
  return mix_bits(pack_pair(ordinal + 1, to));
}

}  // namespace

void TypedGraph::assign(const GraphView& graph, const EdgeTypes& types) {
  gather_arcs(graph, types);
  find_twins(graph, types);
  order_vertices();
}

void TypedGraph::gather_arcs(const GraphView& graph, const EdgeTypes& types) {
  edge_types_.clear();
  first_arc_.assign(graph.labels.size() + 1, 0);
  for (const Edge& edge : graph.edges) {
    edge_types_.push_back(types.find(graph, edge));
    if (edge_types_.back() == kNoType) continue;
    ++first_arc_[edge.from];
    first_arc_[edge.to] += edge.is_loop() ? 0 : 1;
  }
  std::partial_sum(first_arc_.begin(), first_arc_.end(), first_arc_.begin());
  arcs_.resize(first_arc_.back());
  for (std::size_t i = graph.edges.size(); i-- > 0;) {
    if (edge_types_[i] == kNoType) continue;
    const Edge& edge = graph.edges[i];
    const EdgeType& type = types[edge_types_[i]];
    arcs_[--first_arc_[edge.from]] = {type.ordinal, edge.to};
    if (!edge.is_loop()) arcs_[--first_arc_[edge.to]] = {types[type.reverse].ordinal, edge.from};
  }
  for (std::size_t vertex = 0; vertex < graph.labels.size(); ++vertex) {
    Arc* const begin = arcs_.data() + first_arc_[vertex];
    Arc* const end = arcs_.data() + first_arc_[vertex + 1];
    if (!std::is_sorted(begin, end)) std::sort(begin, end);
  }
}

// Hashes of the neighbourhoods suggest twins, and join_if_twins() checks them exactly.
void TypedGraph::find_twins(const GraphView& graph, const EdgeTypes& types) {
  const auto vertices = static_cast<VertexId>(graph.labels.size());
  hashes_.resize(vertices);
  leader_.resize(vertices);
  next_twin_.assign(vertices, kNone);
  by_hash_.assign(std::bit_ceil(std::size_t{4} * vertices), kNone);
  const std::size_t mask = by_hash_.size() - 1;

  // Twins that are not adjacent have the same neighbours.
  for (VertexId vertex = 0; vertex < vertices; ++vertex) {
    leader_[vertex] = vertex;
    if (arcs(vertex).empty()) continue;
    std::uint64_t hash = mix_bits(graph.labels[vertex]);
    for (const Arc& arc : arcs(vertex)) {
      hash += arc_hash(arc.ordinal, arc.to == vertex ? kNone : arc.to);
    }
    hashes_[vertex] = hash;
    std::size_t slot = hash & mask;
    while (by_hash_[slot] != kNone && hashes_[by_hash_[slot]] != hash) slot = (slot + 1) & mask;
    if (by_hash_[slot] == kNone) {
      by_hash_[slot] = vertex;
    } else if (graph.labels[by_hash_[slot]] == graph.labels[vertex]) {
      join_if_twins(by_hash_[slot], vertex);
    }
  }

  // Adjacent twins have the same neighbours once each is counted as a neighbour of itself.
  for (std::size_t i = 0; i < graph.edges.size(); ++i) {
    const VertexId a = graph.edges[i].from;
    const VertexId b = graph.edges[i].to;
    if (edge_types_[i] == kNoType || a >= b || graph.labels[a] != graph.labels[b]) continue;
    const EdgeType& type = types[edge_types_[i]];
    const auto closed_hash = [&](VertexId vertex) {
      return hashes_[vertex] + arc_hash(type.ordinal, vertex) +
             (types.directed() ? arc_hash(types[type.reverse].ordinal, vertex) : 0);
    };
    if (closed_hash(a) == closed_hash(b) && leader_[a] == a && leader_[b] == b &&
        next_twin_[b] == kNone) {
      join_if_twins(a, b);
    }
  }
}

void TypedGraph::join_if_twins(VertexId leader, VertexId vertex) {
  swapped_arcs_.assign(arcs(leader).begin(), arcs(leader).end());
  for (Arc& arc : swapped_arcs_) {
    arc.to = arc.to == vertex ? leader : arc.to == leader ? vertex : arc.to;
  }
  std::ranges::sort(swapped_arcs_);
  if (!std::ranges::equal(swapped_arcs_, arcs(vertex))) return;
  leader_[vertex] = leader;
  next_twin_[vertex] = next_twin_[leader];
  next_twin_[leader] = vertex;
}

// Breadth first, with order_ as the queue. A vertex is placed together with all of its twins.
void TypedGraph::order_vertices() {
  order_.clear();
  position_.assign(leader_.size(), kNone);
  largest_component_ = 0;
  std::uint32_t component_start = 0;
  const auto place = [&](VertexId vertex) {
    if (position_[vertex] != kNone) return;
    for (VertexId twin = leader_[vertex]; twin != kNone; twin = next_twin_[twin]) {
      position_[twin] = static_cast<std::uint32_t>(order_.size());
      order_.push_back({twin, position_[twin] - component_start, 0, twin != leader_[vertex]});
    }
  };
  for (VertexId root = 0; root < leader_.size(); ++root) {
    if (arcs(root).empty() || position_[root] != kNone) continue;
    component_start = static_cast<std::uint32_t>(order_.size());
    place(root);
    for (std::size_t next = component_start; next < order_.size(); ++next) {
      for (const Arc& arc : arcs(order_[next].vertex)) place(arc.to);
    }
    const std::uint32_t size = order_.back().position_in_component + 1;
    for (std::size_t i = component_start; i < order_.size(); ++i) order_[i].component_size = size;
    largest_component_ = std::max(largest_component_, size);
  }
}

}  // namespace lode::internal
