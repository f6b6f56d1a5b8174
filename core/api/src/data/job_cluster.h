#pragma once

#include <memory>

#include "core/api/src/data/dataset.h"

namespace lode::internal {

// What a job needs in order to mine or count with the cluster's methods.
class JobCluster {
 public:
  // Null for a plain run in one process. Throws UsageError if the dataset and the Run do not have
  // the same ranks.
  static std::unique_ptr<JobCluster> of(const DatasetState& dataset, Job& job);

  // `ranks` is null for one process that has split its input.
  JobCluster(const DistributedInput& input, Cluster* ranks);

  const LocalInput& input() const { return input_; }
  DistributionOptions& options() { return options_; }
  DistributedContext context() { return {cluster_, options_, stats_}; }

  // A collective, for after a search that is complete.
  ClusterStats total_stats();

 private:
  const LocalInput& input_;
  std::unique_ptr<Cluster> alone_;
  Cluster& cluster_;
  DistributionOptions options_;
  PhaseStats stats_;
};

}  // namespace lode::internal
