#pragma once

#include "core/pattern/count_reducer.h"
#include "runtime/mpi/cluster.h"

namespace lode::internal {

// Sums counts over the ranks, with collectives. Where several ranks hold the same part,
// `contributes` must be true on just one.
class ClusterReducer : public CountReducer {
 public:
  ClusterReducer(Cluster& cluster, bool contributes)
      : cluster_(cluster), contributes_(contributes) {}

  bool has_other_parts() const override { return true; }
  void add_up(std::vector<std::uint64_t>& counts) const override;
  void add_up(std::vector<Tally>& tallies,
              const std::function<bool(const Tally&)>& is_wanted) const override;

 private:
  Cluster& cluster_;
  bool contributes_;
};

}  // namespace lode::internal
