#include "core/cluster/miners.h"

#include "core/database/miner.h"
#include "core/network/miner.h"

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

}  // namespace lode
