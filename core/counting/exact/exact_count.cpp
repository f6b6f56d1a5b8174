#include "core/counting/exact/exact_count.h"

#include <numeric>

namespace lode::internal {
namespace {

// Enough to share among many workers, and few enough that their sums can go to every rank.
constexpr std::size_t kMostPieces = 4096;

std::unique_ptr<ExactCounter> make_closed_form(const Candidates& candidates, Worker& worker) {
  if (auto stars = make_star_counter(candidates)) return stars;
  if (auto cliques = make_clique_counter(candidates, worker)) return cliques;
  return make_four_cycle_counter(candidates, worker);
}

}  // namespace

ExactCount::ExactCount(const Candidates& candidates, std::span<const PlacementStep> steps,
                       double automorphisms, const CountQuery& query, Worker& worker)
    : network_(candidates.network()), by_vertex_(query.by_vertex), worker_(worker) {
  if (query.tuning.has_closed_forms) counter_ = make_closed_form(candidates, worker);
  if (!counter_) counter_ = make_enumeration(candidates, steps, automorphisms);
  pieces_ = std::min(counter_->roots().size(), kMostPieces);
}

void ExactCount::count_piece(std::size_t piece, ExactTally& tally) const {
  const VertexRange roots = counter_->roots();
  for (std::size_t i = roots.size() * piece / pieces_;
       i < roots.size() * (piece + 1) / pieces_ && tally.may_go_on(); ++i) {
    counter_->count_from(static_cast<VertexId>(roots.begin + i), tally);
  }
}

Work ExactCount::estimate_work(Work budget) {
  constexpr std::size_t kPrimeStride = 1'000'003;
  VertexSums unwanted(network_, false);
  ExactTally tally{worker_, unwanted, budget};
  std::size_t begun = 0;
  while (begun < pieces_ && tally.may_go_on()) count_piece(++begun * kPrimeStride % pieces_, tally);
  if (tally.may_go_on()) finds_ = tally.finds;
  return tally.work * pieces_ / begun;
}

bool ExactCount::run(Work budget, RankTurns& ranks, Copies& copies) {
  if (!finds_ || by_vertex_) {
    VertexSums by_vertex(network_, by_vertex_);
    std::vector<double> sums(pieces_ + 1);  // The last is the work.
    std::atomic<Work> work = 0;
    const std::size_t own = (pieces_ + ranks.turns() - 1 - ranks.turn()) / ranks.turns();
    worker_.for_each(own, [&](std::size_t i, Worker& helper) {
      const Work spent = work;
      if (spent > budget) return;
      const std::size_t piece = i * ranks.turns() + ranks.turn();
      ExactTally tally{helper, by_vertex, budget - spent};
      count_piece(piece, tally);
      sums[piece] = tally.finds;
      work += tally.work;
    });
    sums.back() = static_cast<double>(work);
    ranks.add_up(sums);
    if (sums.back() > static_cast<double>(budget)) return false;
    finds_ = static_cast<double>(std::accumulate(sums.begin(), sums.end() - 1, 0.0L));
    copies.by_vertex = by_vertex.take(counter_->finds_per_copy(), ranks);
  }
  copies.set_exact(*finds_ / counter_->finds_per_copy());
  return true;
}

}  // namespace lode::internal
