#include "core/api/src/data/job_cluster.h"

namespace lode::internal {

std::unique_ptr<JobCluster> JobCluster::of(const DatasetState& dataset, Job& job) {
  if (!job.run().ranks() && !dataset.is_split()) return nullptr;
  const DistributedInput* const input = dataset.distributed();
  if (input == nullptr || input->ranks != job.run().ranks()) {
    throw UsageError(dataset.name() + " was not read by the ranks of this Run; use the same " +
                     option_name("ranks") + " for both");
  }
  return std::make_unique<JobCluster>(*input, job.join_collective());
}

JobCluster::JobCluster(const DistributedInput& input, Cluster* ranks)
    : input_(input.local),
      alone_(ranks == nullptr ? Cluster::alone() : nullptr),
      cluster_(ranks == nullptr ? *alone_ : *ranks),
      options_(input.options),
      stats_(cluster_) {
  stats_.level(0) = input.load_stats;
  stats_.bytes_read = input.local.bytes_read;
}

ClusterStats JobCluster::total_stats() {
  // The result is whole by now, so a late stop must not spoil it.
  cluster_.give_up_on({});
  return stats_.total();
}

}  // namespace lode::internal
