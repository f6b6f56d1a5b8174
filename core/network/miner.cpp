#include "core/network/miner.h"

#include "core/mining/phases.h"
#include "core/network/levels/level_search.h"

namespace lode::internal {

RunStats mine_network(const GraphSet& graphs, const Query& query, PatternSink* sink,
                      Progress& progress, const RuntimeOptions& runtime,
                      const NetworkTuning& tuning) {
  Reporter reporter(query, sink, progress, runtime);
  return run_miner(
      query, reporter,
      [&] { return index_whole_network(graphs, query, tuning, parallel_of(runtime)); },
      [&](const Network& network) { report_label_counts(network, query, reporter); },
      [&](const Network& network) {
        return LevelSearch({network, query, reporter, progress, runtime, tuning}).run();
      });
}

}  // namespace lode::internal
