// Every rank holds the whole database, and runs the ordinary depth-first search. When a rank runs
// low, a busy one gives up some of its unexplored subtrees. Only the DFS codes that lead to them
// are sent, and the receiver rebuilds the rows along that route. So no rows travel, and ranks do
// not wait for each other between levels.

#include "core/cluster/miners.h"
#include "core/cluster/subtrees/communication_thread.h"
#include "core/database/index/index.h"
#include "core/mining/phases.h"
#include "runtime/scheduler/scheduler.h"

namespace lode::internal {

RunStats mine_database_by_subtrees(const DistributedJob& job) {
  Cluster& cluster = job.distributed.cluster;
  const GraphSet& graphs = job.input.loaded.graphs;
  ForwardingSink forwarding(cluster);
  const bool forwards = job.is_gathered && !cluster.is_root();
  Reporter reporter(job.query, forwards ? &forwarding : job.sink, job.progress, job.runtime,
                    /*extra_lanes=*/1);

  const auto search = [&](const DatabaseIndex& index) {
    const PhaseStats::Entry entry(job.distributed.phase_stats, 0, Phase::kCount);
    const MiningContext context = index.context(job.query, job.database_tuning, job.runtime);
    CommunicationThread communication(cluster, index.types, reporter, job.progress, job.runtime,
                                      !job.is_gathered && !cluster.is_root());
    RuntimeOptions runtime = job.runtime;
    runtime.stop = communication.stop_token();
    SchedulerStats stats;
    while (std::optional<Route> route = communication.next_work()) {
      stats.append(run_tasks(make_search_task(context, reporter, std::move(*route), &communication),
                             runtime));
      if (!stats.complete) break;
    }
    if (forwards) reporter.flush();
    try {
      communication.finish();
    } catch (const Cancelled&) {
      stats.complete = false;
    }
    stats.complete = stats.complete && !runtime.stop.stop_requested();
    job.distributed.phase_stats.routes_received = communication.routes_received();
    return stats;
  };
  RunStats run = run_miner(
      job.query, reporter,
      [&] {
        const PhaseStats::Entry entry(job.distributed.phase_stats, 0, Phase::kIndex);
        return index_database(graphs, job.query, job.database_tuning, parallel_of(job.runtime));
      },
      [&](const DatabaseIndex& index) {
        if (cluster.is_root()) report_frequent_labels(graphs, index.types, job.query, reporter);
      },
      search);
  run.instruction_set = Kernels().instruction_set();
  return run;
}

}  // namespace lode::internal
