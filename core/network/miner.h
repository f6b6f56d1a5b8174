#pragma once

#include "core/graph/graph_set.h"
#include "core/mining/progress.h"
#include "core/mining/run.h"
#include "core/mining/top.h"
#include "core/network/tuning.h"
#include "core/pattern/query.h"
#include "core/pattern/sink.h"

namespace lode::internal {

// Finds each connected pattern whose minimum-image support in the disjoint union of the graphs is
// at least query.min_support, once, in order of size. Otherwise as mine_database().
RunStats mine_network(const GraphSet& graphs, const Query& query, PatternSink* sink,
                      Progress& progress, const RuntimeOptions& runtime,
                      const NetworkTuning& tuning = {});

// The same for the top patterns: see search_best_first().
RunStats mine_network_top(const GraphSet& graphs, const Query& query, const TopQuery& top,
                          PatternSink* sink, Progress& progress, const RuntimeOptions& runtime,
                          const NetworkTuning& tuning, std::uint64_t& least_support);

}  // namespace lode::internal
