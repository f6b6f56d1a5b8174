#include "core/graph/partition/partition.h"

#include <algorithm>

namespace lode::internal {

Partition Partition::ranges(std::uint64_t vertices, PartId parts) {
  Partition partition;
  partition.parts_ = parts;
  partition.range_ =
      static_cast<VertexId>(std::max<std::uint64_t>(1, (vertices + parts - 1) / parts));
  partition.ranged_vertices_ = vertices;
  return partition;
}

void Partition::push_back(PartId part) {
  make_parts(part + 1);
  low_.push_back(static_cast<std::uint8_t>(part));
  if (part < 256 && high_.empty()) return;
  high_.resize(low_.size());
  high_.back() = static_cast<std::uint8_t>(part >> 8);
}

EdgeStream edges_of(const GraphSet& graphs) {
  return [&graphs](const EdgeVisitor& visit) {
    for (GraphId id = 0; id < graphs.size(); ++id) {
      const auto first = static_cast<VertexId>(graphs.first_vertex[id]);
      for (const Edge& edge : graphs.graph(id).edges) {
        if (!edge.is_loop()) visit(first + edge.from, first + edge.to);
      }
    }
  };
}

PartitionQuality quality_of(const Partition& partition, const EdgeStream& edges) {
  PartitionQuality quality;
  edges([&](VertexId from, VertexId to) {
    ++quality.edges;
    quality.cut_edges += partition.part_of(from) != partition.part_of(to) ? 1 : 0;
  });
  std::vector<std::uint64_t> sizes(partition.parts());
  for (VertexId vertex = 0; vertex < partition.vertices(); ++vertex) {
    ++sizes[partition.part_of(vertex)];
  }
  quality.largest_part = std::ranges::max(sizes);
  return quality;
}

}  // namespace lode::internal
