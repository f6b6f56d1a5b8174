#pragma once

#include <atomic>
#include <vector>

#include "core/counting/index/pair_network.h"
#include "core/counting/rank_turns.h"

namespace lode::internal {

// The copies that hold each vertex, which all workers add to. Empty if they are not wanted.
class VertexSums {
 public:
  VertexSums(const PairNetwork& network, bool are_wanted)
      : network_(network), sums_(are_wanted ? network.input_size() : 0) {}

  bool are_wanted() const { return !sums_.empty(); }
  void add(VertexId vertex, double copies) {
    std::atomic_ref(sums_[network_.id(vertex)]).fetch_add(copies, std::memory_order_relaxed);
  }
  void add(std::span<const VertexId> vertices, double copies) {
    for (const VertexId vertex : vertices) add(vertex, copies);
  }

  // A collective. The sums go a block at a time, as a rank may hold those of all others at once.
  std::vector<double> take(double divisor, RankTurns& ranks) {
    constexpr std::size_t kBlock = 1 << 16;
    for (std::size_t first = 0; first < sums_.size(); first += kBlock) {
      std::vector<double> block(sums_.data() + first,
                                sums_.data() + std::min(sums_.size(), first + kBlock));
      ranks.add_up(block);
      std::ranges::transform(block, sums_.data() + first,
                             [&](double sum) { return sum / divisor; });
    }
    return std::move(sums_);
  }

 private:
  const PairNetwork& network_;
  std::vector<double> sums_;
};

}  // namespace lode::internal
