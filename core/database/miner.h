#pragma once

#include "core/database/tuning.h"
#include "core/graph/graph_set.h"
#include "core/mining/progress.h"
#include "core/mining/run.h"
#include "core/pattern/query.h"
#include "core/pattern/sink.h"

namespace lode::internal {

// Finds each connected pattern that at least query.min_support of the graphs hold, once. Patterns
// are counted in `progress`, and go to `sink` unless that is null. A stop ends the run early, with
// runtime.complete unset; every pattern reported until then is right.
RunStats mine_database(const GraphSet& graphs, const Query& query, PatternSink* sink,
                       Progress& progress, const RuntimeOptions& runtime,
                       const DatabaseTuning& tuning = {});

}  // namespace lode::internal
