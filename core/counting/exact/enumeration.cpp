
#include <cmath>
#include "core/counting/exact/exact_counter.h"

namespace lode::internal {
namespace {

// Lists the embeddings by backtracking. Twins of the template get ascending images, so a copy is
// found once for each of the automorphisms that are left.
class Enumeration final : public ExactCounter {
 public:
  Enumeration(const Candidates& candidates, std::span<const PlacementStep> steps,
              double automorphisms)
      : network_(candidates.network()), steps_(steps), twin_before_(steps.size(), kNoTwin) {
    for (std::uint32_t step = 0; step < steps.size(); ++step) {
      std::uint32_t twins = 1;
      for (std::uint32_t earlier = 0; earlier < step; ++earlier) {
        if (!candidates.graph().are_twins(steps[earlier].vertex, steps[step].vertex)) continue;
        twin_before_[step] = earlier;
        ++twins;
      }
      twin_orders_ *= twins;
    }
    finds_per_copy_ = std::round(automorphisms / twin_orders_);
  }

  VertexRange roots() const override { return steps_[0].candidates.range; }
  double finds_per_copy() const override { return finds_per_copy_; }
  double share_of_listing() const override { return 1 / twin_orders_; }

  void count_from(VertexId root, ExactTally& tally) override {
    if (!steps_[0].candidates.contains(root)) return;
    Placement placement(network_, steps_);
    place(placement, root, placement.loop_weight(root), tally);
  }

 private:
  static constexpr std::uint32_t kNoTwin = UINT32_MAX;

  void place(Placement& placement, VertexId image, double weight, ExactTally& tally) const {
    const std::size_t next = placement.images().size() + 1;
    if (next == steps_.size()) {
      tally.finds += weight;
      tally.work += 4;
      if (!tally.by_vertex.are_wanted()) return;
      tally.by_vertex.add(image, weight);
      tally.by_vertex.add(placement.images(), weight);
      return;
    }
    if (!tally.may_go_on()) return;
    placement.push(image);
    const VertexId least =
        twin_before_[next] == kNoTwin ? 0 : placement.images()[twin_before_[next]];
    const Work work = placement.for_each_choice(least, [&](VertexId choice, double ways) {
      place(placement, choice, weight * ways, tally);
    });
    tally.work += work;
    placement.pop();
  }

  const PairNetwork& network_;
  std::span<const PlacementStep> steps_;
  std::vector<std::uint32_t> twin_before_;
  double twin_orders_ = 1;
  double finds_per_copy_ = 1;
};

}  // namespace

std::unique_ptr<ExactCounter> make_enumeration(const Candidates& candidates,
                                               std::span<const PlacementStep> steps,
                                               double automorphisms) {
  return std::make_unique<Enumeration>(candidates, steps, automorphisms);
}

}  // namespace lode::internal
