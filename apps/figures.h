#pragma once

#include <cstdint>
#include <string>

#include "apps/runtime_arguments.h"
#include "core/cluster/spread.h"
#include "core/graph/graph_builder.h"
#include "core/mining/run.h"
#include "core/pattern/query.h"
#include "runtime/simulation/simulator.h"

namespace lode {

struct MiningFigures {
  std::string_view setting;
  const LoadedGraphs& input;
  const Query& query;
  const Progress& found;
  const MiningRun& run;
  const RuntimeArguments& runtime;
  unsigned threads;
  double read_seconds;
  double total_seconds;
  unsigned ranks;
  Distribution distribution;
  ClusterFigures cluster;  // Empty for a plain run, and after a stop.
};

// The content of --stats.
std::string to_json(const MiningFigures& figures);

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

}  // namespace lode
