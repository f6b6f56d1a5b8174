
#include "core/counting/exact/exact_counter.h"

namespace lode::internal {
namespace {

double binomial(std::uint64_t n, std::uint32_t k) {
  long double ways = n < k ? 0 : 1;
  for (std::uint32_t i = 0; i < k && ways > 0; ++i) {
    ways = ways * static_cast<long double>(n - i) / (i + 1);
  }
  return static_cast<double>(ways);
}

// The leaves of each label are any subset of the centre's fitting neighbours.
class StarCounter final : public ExactCounter {
 public:
  struct Leaves {
    VertexId first;
    std::uint32_t count;
  };

  StarCounter(const Candidates& candidates, VertexId centre, std::vector<Leaves> leaves)
      : candidates_(candidates), centre_(centre), leaves_(std::move(leaves)) {}

  VertexRange roots() const override { return candidates_.of(centre_).range; }

  void count_from(VertexId root, ExactTally& tally) override {
    if (!candidates_.of(centre_).contains(root)) return;
    const PairNetwork& network = candidates_.network();
    double copies = candidates_.weights(centre_, centre_)[network.type_of_loops(root)];
    std::array<std::uint64_t, kLargestTemplate> choices{};
    for (std::size_t i = 0; i < leaves_.size(); ++i) {
      for_each_choice(root, leaves_[i], [&](VertexId /*leaf*/) { ++choices[i]; });
      copies *= binomial(choices[i], leaves_[i].count);
    }
    tally.finds += copies;
    tally.work += 20 + network.arcs(root).size();
    if (!tally.by_vertex.are_wanted() || copies == 0) return;
    tally.by_vertex.add(root, copies);
    for (std::size_t i = 0; i < leaves_.size(); ++i) {
      // The product may not fit a double exactly where the quotient does.
      const auto each = static_cast<double>(static_cast<long double>(copies) * leaves_[i].count /
                                            static_cast<long double>(choices[i]));
      for_each_choice(root, leaves_[i], [&](VertexId leaf) { tally.by_vertex.add(leaf, each); });
    }
  }

 private:
  template <class Visit>
  void for_each_choice(VertexId root, const Leaves& leaves, const Visit& visit) const {
    const PairNetwork& network = candidates_.network();
    const std::span<const double> weights = candidates_.weights(centre_, leaves.first);
    const ArcRange arcs = network.arcs(root, candidates_.of(leaves.first).label);
    for (std::uint64_t arc = arcs.begin; arc < arcs.end; ++arc) {
      if (weights[network.type(arc)] > 0) visit(network.target(arc));
    }
  }

  const Candidates& candidates_;
  VertexId centre_;
  std::vector<Leaves> leaves_;
};

}  // namespace

std::unique_ptr<ExactCounter> make_star_counter(const Candidates& candidates) {
  const LinkMatrix& graph = candidates.graph();
  VertexId centre = 0;
  while (centre < graph.size() && graph.degree(centre) + 1 < graph.size()) ++centre;
  if (graph.size() < 3 || centre == graph.size()) return nullptr;
  std::vector<StarCounter::Leaves> groups;
  for (VertexId leaf = 0; leaf < graph.size(); ++leaf) {
    if (leaf == centre) continue;
    if (graph.degree(leaf) > 1 || graph.link(leaf, leaf) != LinkMatrix::kNone ||
        std::ranges::max(candidates.weights(centre, leaf)) > 1) {
      return nullptr;
    }
    const auto group = std::ranges::find(
        groups, graph.label(leaf),
        [&](const StarCounter::Leaves& leaves) { return graph.label(leaves.first); });
    if (group == groups.end()) {
      groups.push_back({leaf, 1});
      continue;
    }
    // Leaves of one label with different links would compete for the same neighbours.
    if (!graph.are_twins(group->first, leaf)) return nullptr;
    ++group->count;
  }
  return std::make_unique<StarCounter>(candidates, centre, std::move(groups));
}

}  // namespace lode::internal
