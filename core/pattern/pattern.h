#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/pattern/edge_types.h"

namespace lode::internal {

// An entry of a DFS code. Vertices are numbered in order of discovery, so a forward edge, which
// finds a new vertex, has from < to, and a backward edge has from > to. A loop is the last kind
// of backward edge, with from == to.
struct CodeEdge {
  VertexId from;
  VertexId to;
  TypeId type;

  bool forward() const { return from < to; }
  bool is_loop() const { return from == to; }
  bool operator==(const CodeEdge&) const = default;
};

// A connected pattern, as a DFS code that grows and shrinks at its end in constant time. It keeps
// its adjacency up to date, as linked lists of half-edges.
class Pattern {
 public:
  static constexpr std::uint32_t kEnd = UINT32_MAX;

  // Edge i of the code is half-edge 2i from its `from` end, and 2i + 1 from its `to` end. Only the
  // first half of a loop is in its vertex's list, so a loop adds 1 to the degree.
  struct HalfEdge {
    VertexId to;
    TypeId type;
    std::uint32_t next;  // The next at the same vertex, or kEnd.
  };

  // The same edge, seen from its other end.
  static constexpr std::uint32_t opposite(std::uint32_t half_edge) { return half_edge ^ 1; }

  // A single vertex. `types` must outlive the pattern.
  Pattern(const EdgeTypes& types, LabelId root_label) : types_(&types) {
    vertices_.push_back({root_label, 0, 0, kEnd});
  }

  void push(const CodeEdge& edge) {
    const EdgeType& type = (*types_)[edge.type];
    if (edge.forward()) vertices_.push_back({type.labels.to, edge.from, 0, kEnd});
    edges_.push_back(edge);
    link(edge.from, edge.to, edge.type);
    if (edge.is_loop()) [[unlikely]] {
      half_edges_.push_back({edge.to, edge.type, kEnd});
    } else {
      link(edge.to, edge.from, type.reverse);
    }
  }

  void pop() {
    const CodeEdge edge = edges_.back();
    edge.is_loop() ? half_edges_.pop_back() : unlink(edge.to);
    unlink(edge.from);
    edges_.pop_back();
    if (edge.forward()) vertices_.pop_back();
  }

  const EdgeTypes& types() const { return *types_; }
  std::span<const CodeEdge> edges() const { return edges_; }
  std::uint32_t edge_count() const { return static_cast<std::uint32_t>(edges_.size()); }
  std::uint32_t vertex_count() const { return static_cast<std::uint32_t>(vertices_.size()); }
  VertexId rightmost() const { return vertex_count() - 1; }

  LabelId label(VertexId vertex) const { return vertices_[vertex].label; }
  // The vertex from which this one was discovered.
  VertexId parent(VertexId vertex) const { return vertices_[vertex].parent; }
  std::uint32_t degree(VertexId vertex) const { return vertices_[vertex].degree; }
  bool is_leaf(VertexId vertex) const { return degree(vertex) == 1 && vertex_count() > 1; }
  std::uint32_t first_half_edge(VertexId vertex) const { return vertices_[vertex].first; }
  const HalfEdge& half_edge(std::uint32_t index) const { return half_edges_[index]; }

  template <class Visit>
  void for_each_half_edge(VertexId vertex, const Visit& visit) const {
    for (std::uint32_t i = first_half_edge(vertex); i != kEnd; i = half_edges_[i].next) {
      visit(half_edges_[i]);
    }
  }

  // Whether swapping two vertices of one label maps the pattern onto itself.
  bool are_twins(VertexId a, VertexId b) const {
    if (degree(a) != degree(b)) return false;
    for (std::uint32_t i = first_half_edge(a); i != kEnd; i = half_edges_[i].next) {
      const VertexId to = half_edges_[i].to;
      const VertexId swapped = to == b ? a : to == a ? b : to;
      bool mirrored = false;
      for_each_half_edge(b, [&](const HalfEdge& other) {
        mirrored = mirrored || (other.to == swapped && other.type == half_edges_[i].type);
      });
      if (!mirrored) return false;
    }
    return true;
  }

 private:
  struct Vertex {
    LabelId label;
    VertexId parent;
    std::uint32_t degree;
    std::uint32_t first;
  };

  void link(VertexId from, VertexId to, TypeId type) {
    Vertex& vertex = vertices_[from];
    half_edges_.push_back({to, type, vertex.first});
    vertex.first = static_cast<std::uint32_t>(half_edges_.size() - 1);
    ++vertex.degree;
  }

  void unlink(VertexId from) {
    vertices_[from].first = half_edges_.back().next;
    --vertices_[from].degree;
    half_edges_.pop_back();
  }

  const EdgeTypes* types_;
  std::vector<CodeEdge> edges_;
  std::vector<Vertex> vertices_;
  std::vector<HalfEdge> half_edges_;
};

}  // namespace lode::internal
