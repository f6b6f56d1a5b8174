#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "core/graph/graph_set.h"

namespace lode::internal {

using PartId = std::uint32_t;
inline constexpr PartId kMostParts = 65536;

// The part of each vertex of a network. It takes one byte a vertex, or two with over 256 parts.
class Partition {
 public:
  // Equal ranges, which take no memory.
  static Partition ranges(std::uint64_t vertices, PartId parts);

  // push_back() sets the part of the next vertex. make_parts() raises the number of parts, so that
  // some may be empty.
  void push_back(PartId part);
  void make_parts(PartId parts) { parts_ = std::max(parts_, parts); }

  PartId parts() const { return parts_; }
  std::uint64_t vertices() const { return range_ != 0 ? ranged_vertices_ : low_.size(); }

  PartId part_of(VertexId vertex) const {
    if (range_ != 0) return vertex / range_;
    return low_[vertex] | (high_.empty() ? 0 : PartId{high_[vertex]} << 8);
  }

 private:
  PartId parts_ = 1;
  VertexId range_ = 0;
  std::uint64_t ranged_vertices_ = 0;
  std::vector<std::uint8_t> low_;
  std::vector<std::uint8_t> high_;
};

// Each call passes all of a network's edges to the visitor.
using EdgeVisitor = std::function<void(VertexId, VertexId)>;
using EdgeStream = std::function<void(const EdgeVisitor&)>;

// The edges of the graphs' disjoint union. `graphs` must outlive the result.
EdgeStream edges_of(const GraphSet& graphs);

struct PartitionQuality {
  std::uint64_t edges = 0;
  std::uint64_t cut_edges = 0;
  std::uint64_t largest_part = 0;
};

PartitionQuality quality_of(const Partition& partition, const EdgeStream& edges);

}  // namespace lode::internal
