#include "core/network/miner.h"

#include "core/mining/phases.h"
#include "core/network/best_first.h"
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

RunStats mine_network_top(const GraphSet& graphs, const Query& query, const TopQuery& top,
                          PatternSink* sink, Progress& progress, const RuntimeOptions& runtime,
                          const NetworkTuning& tuning, std::uint64_t& least_support) {
  Reporter reporter(query, sink, progress, runtime);
  // The search takes single vertices in their turn, so it runs even where no edge is allowed.
  return run_miner(
      {.min_support = query.min_support}, reporter,
      [&] { return index_whole_network(graphs, query, tuning, parallel_of(runtime)); },
      [](const Network& /*network*/) {},
      [&](const Network& network) {
        return search_best_first({network, query, reporter, progress, runtime, tuning}, graphs, top,
                                 least_support);
      });
}

}  // namespace lode::internal
