#include "core/database/miner.h"

#include "core/database/index/index.h"
#include "core/database/search/search.h"
#include "core/mining/phases.h"
#include "runtime/scheduler/scheduler.h"

namespace lode::internal {

RunStats mine_database(const GraphSet& graphs, const Query& query, PatternSink* sink,
                       Progress& progress, const RuntimeOptions& runtime,
                       const DatabaseTuning& tuning) {
  Reporter reporter(query, sink, progress, runtime);
  RunStats run = run_miner(
      query, reporter, [&] { return index_database(graphs, query, tuning, parallel_of(runtime)); },
      [&](const DatabaseIndex& index) {
        report_frequent_labels(graphs, index.types, query, reporter);
      },
      [&](const DatabaseIndex& index) {
        const MiningContext context = index.context(query, tuning, runtime);
        return run_tasks(make_search_task(context, reporter), runtime);
      });
  run.instruction_set = Kernels().instruction_set();
  return run;
}

}  // namespace lode::internal
