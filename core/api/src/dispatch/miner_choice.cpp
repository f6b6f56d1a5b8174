#include "core/api/src/dispatch/miner_choice.h"

#include "core/cluster/output/share_of_sink.h"
#include "core/database/miner.h"
#include "core/mining/top.h"
#include "core/network/miner.h"
#include "runtime/scheduler/task.h"

namespace lode::internal {
namespace {

// Mines without a sink, and returns the least of the highest supports.
std::uint64_t least_top_support(const MiningJob& job, const Query& query, Progress& progress) {
  if (!run_chosen_miner(job, query, nullptr, progress).runtime.complete) throw Cancelled();
  return progress.top->least();
}

}  // namespace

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

Query narrow_to_top(const MiningJob& job, const Query& query, std::uint64_t k) {
  return query_for_top(
      query, k, job.support_total(), [&](const Query& attempt, Progress& progress) {
        if (!job.ranks) return least_top_support(job, attempt, progress);
        // These runs only look for the threshold, so they enter neither the checkpoint nor the
        // figures.
        Cluster& cluster = job.ranks->context.cluster;
        DistributionOptions options = job.ranks->context.options;
        options.checkpoint_folder.clear();
        PhaseStats unused(cluster);
        MiningJob unrecorded = job;
        unrecorded.ranks.emplace(MiningJob::OnRanks{job.ranks->input, {cluster, options, unused}});
        const std::uint64_t least = least_top_support(unrecorded, attempt, progress);
        return cluster.sum({cluster.is_root() ? least : 0})[0];
      });
}

}  // namespace lode::internal
