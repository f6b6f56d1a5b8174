#pragma once

#include <string>

#include "core/cluster/phase_stats.h"
#include "core/graph/partition/partition.h"
#include "runtime/mpi/cluster.h"

namespace lode::internal {

enum class Distribution { kPatterns, kData };
enum class Balance { kEdges, kGraphs };
// Which bounds may settle a pattern of a partitioned network before its images are all found.
enum class Bounds { kBoth, kUpper, kNone };

// Choices that change the cost of a run and never its answer. Tests force each path with them.
struct DistributionTuning {
  // For each thread of the cluster, a round holds about this many bytes of rows, or of domains.
  // Larger rounds need fewer collectives, but no longer fit the caches.
  std::uint64_t row_bytes_per_round = 384 << 10;
  std::uint64_t domain_bytes_per_round = 8 << 20;
  std::size_t patterns_per_round = 1 << 14;
  // The root deals a network out in chunks of so many vertices and edges.
  std::size_t items_per_chunk = 1 << 16;
};

// How an input is split under Distribution::kData.
struct DistributionOptions {
  Balance balance = Balance::kEdges;
  PartId partitions = 0;  // 0 for one a rank.
  std::string partition_path;
  Bounds bounds = Bounds::kBoth;
  std::string checkpoint_folder;
  DistributionTuning tuning;
};

// What every step of a run on a cluster works with.
struct DistributedContext {
  Cluster& cluster;
  const DistributionOptions& options;
  PhaseStats& phase_stats;
};

}  // namespace lode::internal
