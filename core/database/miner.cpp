#include "core/database/miner.h"

#include "core/base/error.h"
#include "core/base/stopwatch.h"
#include "core/database/census.h"
#include "core/database/search.h"
#include "runtime/scheduler.h"

namespace lode {
namespace {

// The search cannot report these, as its graphs have lost the vertices without a frequent edge.
void report_single_vertices(const GraphSet& graphs, const EdgeTypes& types, const Query& query,
                            Reporter& reporter) {
  const std::vector<std::vector<GraphId>> holders = graphs_by_label(graphs);
  for (LabelId label = 0; label < holders.size(); ++label) {
    if (holders[label].size() < query.min_support) continue;
    const std::span<const GraphId> occurrences = holders[label];
    reporter.report({Pattern(types, label), occurrences.size(),
                     query.occurrences ? occurrences : std::span<const GraphId>()});
  }
}

}  // namespace

MiningRun mine_database(const GraphSet& graphs, const Query& query, PatternSink* sink,
                        Progress& progress, const RuntimeOptions& runtime, const Tuning& tuning) {
  if (query.min_support == 0) throw UsageError("the support is zero; give at least 1");
  MiningRun run;
  Reporter reporter(query, sink, progress, runtime.threads);
  try {
    const Stopwatch indexing;
    const Parallel parallel = parallel_of(runtime);
    const EdgeTypes types = frequent_edge_types(graphs, query.min_support, parallel);
    const std::vector<Shelf> shelves = shelve(graphs, types, tuning.narrowest_form, parallel);
    const Workbench bench{types, shelves, query, tuning, {}, std::vector<Scratch>(runtime.threads)};
    run.instruction_set = bench.kernels.instruction_set();
    run.index_seconds = indexing.seconds();

    const Stopwatch searching;
    if (query.min_edges == 0 && query.max_vertices > 0) {
      report_single_vertices(graphs, types, query, reporter);
    }
    if (query.max_edges > 0 && query.max_vertices > 1) {
      run.runtime = run_tasks(make_search_task(bench, reporter), runtime);
    }
    reporter.flush();
    run.search_seconds = searching.seconds();
  } catch (const Stopped&) {
    run.runtime.complete = false;
  }
  return run;
}

}  // namespace lode
