#pragma once

#include <optional>

#include "core/counting/exact/exact_counter.h"

namespace lode::internal {

// Runs the best ExactCounter for a template within a budget. Whether the work fits does not depend
// on threads or ranks.
class ExactCount {
 public:
  ExactCount(const Candidates& candidates, std::span<const PlacementStep> steps,
             double automorphisms, const CountQuery& query, Worker& worker);

  // Counts scattered pieces of the network on this worker alone, until the budget is spent. Returns
  // the estimated work of the whole.
  Work estimate_work(Work budget);

  bool is_counted() const { return finds_.has_value(); }
  double share_of_listing() const { return counter_->share_of_listing(); }

  // A collective. Fills in `copies` and returns true, unless that takes more than the budget.
  bool run(Work budget, RankTurns& ranks, Copies& copies);

 private:
  void count_piece(std::size_t piece, ExactTally& tally) const;

  const PairNetwork& network_;
  bool by_vertex_;
  Worker& worker_;
  std::unique_ptr<ExactCounter> counter_;
  std::size_t pieces_;
  std::optional<double> finds_;  // If estimate_work() has counted all.
};

}  // namespace lode::internal
