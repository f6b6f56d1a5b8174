// The one place where a miner is chosen.
#pragma once

#include <cstdint>
#include <optional>

#include "core/cluster/miners.h"

namespace lode::internal {

struct MiningJob {
  struct OnRanks {
    const LocalInput& input;
    DistributedContext context;
    bool is_gathered = true;  // See DistributedJob.
  };

  const LoadedGraphs& loaded;
  Setting setting;
  const RuntimeOptions& runtime;
  std::optional<OnRanks> ranks;  // Empty for a plain run in one process.
  DatabaseTuning database_tuning;
  NetworkTuning network_tuning;

  // What a share of support is a share of, and the highest support that there can be.
  std::uint64_t support_total() const {
    return setting == Setting::kDatabase ? loaded.graph_count : loaded.vertices;
  }
};

// Patterns are counted in `progress`, and go to `sink` unless that is null. On ranks this is a
// collective.
RunStats run_chosen_miner(const MiningJob& job, const Query& query, PatternSink* sink,
                          Progress& progress);

}  // namespace lode::internal
