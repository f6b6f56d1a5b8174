#include "core/graph/partition/partitioners.h"

#include <gtest/gtest.h>

#include "tests/support/test_graph.h"

namespace lode::internal::test {
namespace {

// A random partition into 4 would cut three quarters of the edges.
TEST(Partitioners, CutAShuffledGridIntoEvenPartsAlongFewEdges) {
  Random random(1);
  const GraphSet graphs = to_graph_set({shuffled(grid(80, 80), false, random)}, false);
  std::vector partitions{partition_by_streaming(6400, edges_of(graphs), 4)};
  if (suits_metis(6400, 1, UINT64_MAX)) {
    partitions.push_back(partition_by_metis(6400, edges_of(graphs), 4, {}).value());
  }
  for (const Partition& partition : partitions) {
    const PartitionQuality quality = quality_of(partition, edges_of(graphs));
    EXPECT_EQ(partition.vertices(), 6400);
    EXPECT_LT(quality.cut_edges, quality.edges / 8);
    EXPECT_LT(quality.largest_part, 1600 * 5 / 4);
  }
}

TEST(Partition, KeepsPartsPastOneByte) {
  const std::vector<PartId> parts{3, 255, 256, 0, 65535, 1};
  Partition partition;
  for (const PartId part : parts) partition.push_back(part);
  EXPECT_EQ(partition.parts(), 65536);
  for (VertexId vertex = 0; vertex < parts.size(); ++vertex) {
    EXPECT_EQ(partition.part_of(vertex), parts[vertex]);
  }
}

}  // namespace
}  // namespace lode::internal::test
