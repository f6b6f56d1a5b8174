#include "core/database/miner.h"

#include "core/database/census.h"
#include "core/database/search.h"
#include "core/mining/phases.h"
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
  struct Index {
    EdgeTypes types;
    std::vector<Shelf> shelves;
  };
  const auto build_index = [&] {
    const Parallel parallel = parallel_of(runtime);
    Index index{frequent_edge_types(graphs, query.min_support, parallel), {}};
    index.shelves = shelve(graphs, index.types, tuning.narrowest_form, parallel);
    return index;
  };
  Reporter reporter(query, sink, progress, runtime.threads);
  const auto search = [&](const Index& index) {
    const Workbench bench{
        index.types, index.shelves, query, tuning, {}, std::vector<Scratch>(runtime.threads)};
    return run_tasks(make_search_task(bench, reporter), runtime);
  };
  MiningRun run = run_miner(
      query, reporter, build_index,
      [&](const Index& index) { report_single_vertices(graphs, index.types, query, reporter); },
      search);
  run.instruction_set = Kernels().instruction_set();
  return run;
}

}  // namespace lode
