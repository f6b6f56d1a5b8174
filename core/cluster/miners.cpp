#include "core/cluster/miners.h"

#include "core/database/miner.h"
#include "core/mining/top.h"
#include "core/network/miner.h"
#include "runtime/scheduler/task.h"

namespace lode::internal {

RunStats mine_distributed(const DistributedJob& job) {
  const bool is_database = job.input.setting == Setting::kDatabase;
  if (job.input.distribution == Distribution::kData) {
    return is_database ? mine_database_in_shards(job) : mine_network_in_parts(job);
  }
  if (job.distributed.cluster.size() > 1) {
    return is_database ? mine_database_by_subtrees(job) : mine_network_by_candidates(job);
  }
  const GraphSet& graphs = job.input.loaded.graphs;
  return is_database ? mine_database(graphs, job.query, job.sink, job.progress, job.runtime,
                                     job.database_tuning)
                     : mine_network(graphs, job.query, job.sink, job.progress, job.runtime,
                                    job.network_tuning);
}

Query narrow_to_top(const DistributedJob& job, std::uint64_t k) {
  DistributionOptions options = job.distributed.options;
  options.checkpoint_folder.clear();
  Cluster& cluster = job.distributed.cluster;
  const LoadedGraphs& loaded = job.input.loaded;
  const std::uint64_t highest =
      job.input.setting == Setting::kDatabase ? loaded.graph_count : loaded.vertices;
  return query_for_top(job.query, k, highest, [&](const Query& trial, Progress& progress) {
    PhaseStats phase_stats(cluster);
    if (!mine_distributed({job.input,
                           trial,
                           nullptr,
                           progress,
                           job.runtime,
                           {cluster, options, phase_stats},
                           job.database_tuning,
                           job.network_tuning})
             .runtime.complete) {
      throw Cancelled();
    }
    return cluster.sum({cluster.is_root() ? progress.top->least() : 0})[0];
  });
}

}  // namespace lode::internal
