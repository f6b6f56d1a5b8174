#pragma once

#include <string>

#include "core/base/parallel.h"
#include "runtime/options.h"
#include "runtime/stats.h"

namespace lode::internal {

// How a miner's run went.
struct RunStats {
  SchedulerStats runtime;
  double index_seconds = 0;
  double search_seconds = 0;
  std::string instruction_set = "baseline";
};

// Returns loops for loading and indexing that use the run's threads, stop token and trace.
inline Parallel parallel_of(const RuntimeOptions& runtime) {
  return {runtime.threads, runtime.stop, runtime.pool, runtime.trace};
}

}  // namespace lode::internal
