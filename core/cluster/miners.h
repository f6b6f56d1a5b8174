#pragma once

#include "core/cluster/load/local_input.h"
#include "core/database/tuning.h"
#include "core/mining/progress.h"
#include "core/mining/run.h"
#include "core/network/tuning.h"
#include "core/pattern/sink.h"

namespace lode::internal {

struct DistributedJob {
  const LocalInput& input;
  const Query& query;
  // If the patterns are gathered, the root's sink gets them all, and the others' are null.
  // Otherwise each pattern goes to the sink of one rank, or all sinks are null.
  PatternSink* sink;
  bool is_gathered;
  Progress& progress;  // The root's counts every pattern.
  const RuntimeOptions& runtime;
  DistributedContext distributed;
  DatabaseTuning database_tuning;
  NetworkTuning network_tuning;
};

// Each is a collective that finds what mine_database() or mine_network() finds in the whole input.
// After a run that is not complete, the ranks are out of step, and only Cluster::abort() can
// follow.
RunStats mine_database_by_subtrees(const DistributedJob& job);
RunStats mine_database_in_shards(const DistributedJob& job);
RunStats mine_network_by_candidates(const DistributedJob& job);
RunStats mine_network_in_parts(const DistributedJob& job);

}  // namespace lode::internal
