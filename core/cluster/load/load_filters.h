#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "core/cluster/distributed_context.h"
#include "core/cluster/load/groups.h"
#include "core/graph/load_filter.h"

namespace lode::internal {

// Thrown by a filter that expected a network, when the input turns out to be a database.
struct SecondGraph : std::exception {};

// Counts a network's vertices. If the file lists them all before the edges, it throws Done soon
// after the last, so that the rest need not be read.
class VertexCounter : public LoadFilter {
 public:
  struct Done : std::exception {};

  explicit VertexCounter(bool stops_at_second_graph) : stops_(stops_at_second_graph) {}

  bool keeps_vertex(std::uint64_t vertex) override;
  bool keeps_edge(Edge& edge, std::uint64_t first_vertex) override;
  void end_graph() override;

  std::uint64_t vertices() const { return vertices_; }

 private:
  bool stops_;
  bool is_past_first_graph_ = false;
  bool is_interleaved_ = false;
  std::uint64_t vertices_ = 0;
  std::uint64_t edges_ = 0;
};

// Keeps one rank's graphs of a database. The others stay as empty graphs, so ids do not change.
class ShardFilter : public LoadFilter {
 public:
  ShardFilter(const Cluster& cluster, Balance balance);

  bool keeps_vertex(std::uint64_t /*vertex*/) override { return holder_.second == rank_; }
  bool keeps_edge(Edge& edge, std::uint64_t first_vertex) override;
  void end_graph() override;

 private:
  using Load = std::pair<std::uint64_t, unsigned>;  // A load, and the rank that has it.

  unsigned rank_;
  Balance balance_;
  Load holder_{0, 0};  // Of the current graph: the least loaded when it began.
  std::priority_queue<Load, std::vector<Load>, std::greater<>> others_;
};

// Keeps the vertices that a group owns, and all their edges, as one graph. The owned vertices come
// first, and then their external neighbours (the first hop), whose labels the caller must fetch.
class PartFilter : public LoadFilter {
 public:
  PartFilter(const Partition& partition, const Groups& groups, bool stops_at_second_graph)
      : partition_(partition), groups_(groups), stops_(stops_at_second_graph) {}

  bool keeps_vertex(std::uint64_t vertex) override;
  bool keeps_edge(Edge& edge, std::uint64_t first_vertex) override;
  void end_graph() override;
  void finish(GraphSet& kept) override;
  bool counts(const Edge& edge) const override {
    return (ids_[edge.from] < ids_[edge.to] ? edge.from : edge.to) < owned_;
  }

  VertexId owned() const { return owned_; }
  std::uint64_t cut_edges() const { return cut_edges_; }
  // Each kept vertex's number in the input. The owned ones ascend, and so do the external ones.
  std::vector<VertexId> take_ids() { return std::move(ids_); }

 private:
  bool owns(VertexId vertex) const { return ((is_owned_[vertex / 64] >> (vertex % 64)) & 1) != 0; }

  const Partition& partition_;
  Groups groups_;
  bool stops_;
  bool is_past_first_graph_ = false;
  std::vector<std::uint64_t> is_owned_;
  std::vector<VertexId> ids_;
  VertexId owned_ = 0;
  std::uint64_t cut_edges_ = 0;
};

}  // namespace lode::internal
