#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "core/io/readers/vertex_ids.h"
#include "runtime/mpi/cluster.h"

namespace lode::internal {

// A table over all of a network's vertices is cut into equal ranges, one a rank. The rank that has
// a vertex's entry is its home.
class Homes {
 public:
  Homes(std::uint64_t vertices, Cluster& cluster)
      : cluster_(cluster), vertices_(vertices), range_(vertices / cluster.size() + 1) {}

  Cluster& cluster() const { return cluster_; }
  std::uint64_t vertices() const { return vertices_; }
  unsigned home_of(VertexId vertex) const { return static_cast<unsigned>(vertex / range_); }
  VertexId first_of(unsigned rank) const {
    return static_cast<VertexId>(std::min(vertices_, rank * range_));
  }
  VertexId first() const { return first_of(cluster_.rank()); }
  VertexId count() const { return first_of(cluster_.rank() + 1) - first(); }

  // A collective. Returns the entries of ascending `vertices`, given this rank's range of the
  // table.
  template <class Value>
  std::vector<Value> look_up(std::span<const VertexId> vertices,
                             const std::vector<Value>& own) const {
    std::vector<Packer> outgoing(cluster_.size());
    for (unsigned rank = 0; rank < cluster_.size(); ++rank) {
      const auto end = std::ranges::lower_bound(vertices, first_of(rank + 1));
      outgoing[rank].raw<VertexId>({vertices.begin(), end});
      vertices = {end, vertices.end()};
    }
    const std::vector<Bytes> questions = cluster_.exchange(take_all(outgoing));
    std::vector<VertexId> asked;
    std::vector<Value> values;
    const VertexId own_first = first();
    for (unsigned rank = 0; rank < cluster_.size(); ++rank, values.clear()) {
      Unpacker(questions[rank]).raw(asked);
      for (const VertexId vertex : asked) values.push_back(own[vertex - own_first]);
      outgoing[rank].raw<Value>(values);
    }
    for (const Bytes& bytes : cluster_.exchange(take_all(outgoing))) {
      Unpacker(bytes).append_raw(values);
    }
    return values;
  }

 private:
  Cluster& cluster_;
  std::uint64_t vertices_;
  std::uint64_t range_;
};

// Some vertices' entries of such a table. Call want() for each, in any order, and then fetch().
class FetchedEntries {
 public:
  void want(VertexId vertex) {
    if (index_.add({vertex, {}})) vertices_.push_back(vertex);
  }

  // A collective.
  void fetch(const Homes& homes, const std::vector<std::uint32_t>& own) {
    std::ranges::sort(vertices_);
    const std::vector<std::uint32_t> values = homes.look_up(vertices_, own);
    values_.resize(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) values_[position_of(vertices_[i])] = values[i];
  }

  std::uint32_t operator[](VertexId vertex) const { return values_[position_of(vertex)]; }

 private:
  VertexId position_of(VertexId vertex) const { return index_.find({vertex, {}}).value_or(0); }

  VertexIds index_;
  std::vector<VertexId> vertices_;
  std::vector<std::uint32_t> values_;
};

}  // namespace lode::internal
