#pragma once

#include <memory>

#include "core/counting/index/placement.h"
#include "core/counting/vertex_sums.h"

namespace lode::internal {

// What one worker has counted in a piece of the network.
struct ExactTally {
  const Worker& worker;
  VertexSums& by_vertex;
  Work budget;
  Work work = 0;
  double finds = 0;

  // If this is false, the tally is dropped, so a counter need only clean up.
  bool may_go_on() const {
    worker.check_cancelled();
    return work <= budget;
  }
};

// Counts a template exactly. It finds each copy from one root, so workers can share the roots.
class ExactCounter {
 public:
  virtual ~ExactCounter() = default;

  virtual VertexRange roots() const = 0;
  virtual void count_from(VertexId root, ExactTally& tally) = 0;
  virtual double finds_per_copy() const { return 1; }
  // Its work as a share of that of listing all embeddings. 0 if it has another method.
  virtual double share_of_listing() const { return 0; }
};

// For any template. The arguments must outlive the counter.
std::unique_ptr<ExactCounter> make_enumeration(const Candidates& candidates,
                                               std::span<const PlacementStep> steps,
                                               double automorphisms);

// These are null unless the template has that form, and its edges can be picked in only one way.
std::unique_ptr<ExactCounter> make_star_counter(const Candidates& candidates);
std::unique_ptr<ExactCounter> make_clique_counter(const Candidates& candidates, Worker& worker);
std::unique_ptr<ExactCounter> make_four_cycle_counter(const Candidates& candidates,
                                                      const Worker& worker);

}  // namespace lode::internal
