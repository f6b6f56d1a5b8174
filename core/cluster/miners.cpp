#include "core/cluster/miners.h"

#include "core/database/miner.h"
#include "core/mining/top.h"
#include "core/network/miner.h"
#include "runtime/scheduler/task.h"

namespace lode {

MiningRun mine_share(const SpreadJob& job) {
  const bool is_database = job.share.setting == Setting::kDatabase;
  if (job.share.distribution == Distribution::kData) {
    return is_database ? mine_database_in_shards(job) : mine_network_in_parts(job);
  }
  if (job.spread.cluster.size() > 1) {
    return is_database ? mine_database_by_subtrees(job) : mine_network_by_candidates(job);
  }
  const GraphSet& graphs = job.share.loaded.graphs;
  return is_database ? mine_database(graphs, job.query, job.sink, job.progress, job.runtime,
                                     job.database_tuning)
                     : mine_network(graphs, job.query, job.sink, job.progress, job.runtime,
                                    job.network_tuning);
}

Query narrow_to_top(const SpreadJob& job, std::uint64_t k) {
  SpreadOptions options = job.spread.options;
  options.checkpoint_folder.clear();
  Cluster& cluster = job.spread.cluster;
  const LoadedGraphs& input = job.share.loaded;
  const std::uint64_t highest =
      job.share.setting == Setting::kDatabase ? input.graph_count : input.vertices;
  return query_for_top(job.query, k, highest, [&](const Query& trial, Progress& progress) {
    Ledger ledger(cluster);
    if (!mine_share({job.share,
                     trial,
                     nullptr,
                     progress,
                     job.runtime,
                     {cluster, options, ledger},
                     job.database_tuning,
                     job.network_tuning})
             .runtime.complete) {
      throw Cancelled();
    }
    return cluster.sum({cluster.is_root() ? progress.top->least() : 0})[0];
  });
}

}  // namespace lode
