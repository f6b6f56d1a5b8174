#pragma once

#include <cstdint>
#include <string>

#include "apps/cli/options/runtime_arguments.h"
#include "core/cluster/distributed_context.h"
#include "core/cluster/load/local_input.h"
#include "core/counting/colours/counter.h"
#include "core/graph/graph_builder.h"
#include "core/mining/progress.h"
#include "core/mining/run.h"
#include "core/pattern/query.h"
#include "runtime/simulation/simulator.h"

namespace lode::internal {

struct RunFigures {
  const LocalInput& share;
  const RunStats& run;
  const RuntimeArguments& runtime;
  unsigned threads;
  double read_seconds;
  double total_seconds;
  unsigned ranks;
  ClusterStats cluster;  // Empty for a plain run, and after a stop.
};

// A collective, after a run that is complete.
ClusterStats total_of(const LocalInput& share, const DistributedContext& spread);

// For the summary: "in 1.25 s on 8 threads; peak memory 40 MiB".
std::string describe_cost(const RunFigures& figures);

// The content of --stats.
std::string to_json(const RunFigures& figures, const Query& query, const Progress& found);
std::string to_json(const RunFigures& figures, const TreeCounts& counts);

// A simulation beside the time of one worker that never hands anything over.
struct SimulationFigures {
  const Simulation& result;
  const Simulation& serial;
  const SchedulingArguments& scheduling;

  double mining_speed_up() const { return ratio(serial.searches.wall, result.searches.wall); }
  double whole_speed_up() const { return ratio(serial.whole_process, result.whole_process); }

  static double ratio(Nanoseconds a, Nanoseconds b) {
    return b == 0 ? 1 : to_seconds(a) / to_seconds(b);
  }
};

// One line of `lode simulate --json`.
std::string to_json(const SimulationFigures& figures);

}  // namespace lode::internal
