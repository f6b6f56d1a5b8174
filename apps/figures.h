#pragma once

#include <cstdint>
#include <string>

#include "core/database/miner.h"
#include "core/graph/graph_builder.h"

namespace lode {

// The most memory that the process has had resident.
std::uint64_t peak_memory_bytes();

struct MiningFigures {
  const LoadedGraphs& input;
  const Query& query;
  const Progress& found;
  const DatabaseRun& run;
  unsigned threads;
  double read_seconds;
  double total_seconds;
};

// The content of --stats.
std::string to_json(const MiningFigures& figures);

}  // namespace lode
