#include "core/api/src/dispatch/miner_choice.h"

#include "core/cluster/output/share_of_sink.h"
#include "core/database/miner.h"
#include "core/network/miner.h"

namespace lode::internal {

RunStats run_chosen_miner(const MiningJob& job, const Query& query, PatternSink* sink,
                          Progress& progress) {
  const bool is_database = job.setting == Setting::kDatabase;
  const bool is_split = job.ranks && job.ranks->input.distribution == Distribution::kData;
  if (!is_split && (!job.ranks || job.ranks->context.cluster.size() == 1)) {
    const GraphSet& graphs = job.loaded.graphs;
    return is_database
               ? mine_database(graphs, query, sink, progress, job.runtime, job.database_tuning)
               : mine_network(graphs, query, sink, progress, job.runtime, job.network_tuning);
  }
  // Only in a search by subtrees is a pattern found by one rank alone.
  std::optional<ShareOfSink> share;
  if (sink != nullptr && !job.ranks->is_gathered && (is_split || !is_database)) {
    sink = &share.emplace(*sink, job.ranks->context.cluster);
  }
  const DistributedJob distributed{job.ranks->input,
                                   query,
                                   sink,
                                   job.ranks->is_gathered,
                                   progress,
                                   job.runtime,
                                   job.ranks->context,
                                   job.database_tuning,
                                   job.network_tuning};
  if (is_split) {
    return is_database ? mine_database_in_shards(distributed) : mine_network_in_parts(distributed);
  }
  return is_database ? mine_database_by_subtrees(distributed)
                     : mine_network_by_candidates(distributed);
}

}  // namespace lode::internal
