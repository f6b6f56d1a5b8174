#pragma once

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstdint>
#include <functional>
#include <mutex>
#include <queue>
#include <vector>

namespace lode::internal {

// What the top K are chosen by: a support, or a p value as a number that rises as the p falls. That
// is the leading bits of a double, so p values that agree in ten digits of their logarithms tie.
using Merit = std::uint64_t;
inline constexpr unsigned kEdgeBits = 20;
inline Merit merit_of_p(double log_p) {
  return std::bit_cast<std::uint64_t>(1 - log_p) >> kEdgeBits;
}
// The highest p of that merit.
inline double log_p_of(Merit merit) {
  return std::min(0.0, 1 - std::bit_cast<double>(merit << kEdgeBits));
}

// A pattern's place among the best: a higher merit comes first, and then fewer edges. By support, a
// pattern never scores above one of its parts.
using Score = std::uint64_t;
constexpr Score score_of(Merit merit, std::uint32_t edges) {
  constexpr std::uint32_t kMostEdges = (1U << kEdgeBits) - 1;
  return merit << kEdgeBits | (kMostEdges - std::min(edges, kMostEdges));
}
constexpr Merit support_of(Score score) { return score >> kEdgeBits; }

// The K highest scores that have been offered. Any thread may offer one.
class HighestScores {
 public:
  explicit HighestScores(std::uint64_t k) : k_(k) {}

  void offer(Score score) {
    if (score <= least()) return;
    const std::lock_guard lock(mutex_);
    highest_.push(score);
    if (highest_.size() > k_) highest_.pop();
    if (highest_.size() == k_) least_ = highest_.top();
  }

  // 0 until there are K. It never falls.
  Score least() const { return least_.load(std::memory_order_relaxed); }

 private:
  std::uint64_t k_;
  std::mutex mutex_;
  std::priority_queue<Score, std::vector<Score>, std::greater<>> highest_;
  std::atomic<Score> least_ = 0;
};

// Its supports are merits of either kind. It is the threshold of a search for the K best patterns
// and for up to `ties` more that have the K-th support. Leaving out further ties lets the search
// end on a plateau of countless equal supports.
class TopSupports {
 public:
  TopSupports(std::uint64_t k, std::uint64_t ties)
      : best_(k), with_ties_(k + std::min(ties, UINT64_MAX - k)) {}

  void offer(Score score) {
    if (support_of(score) < least_support()) return;
    best_.offer(score);
    with_ties_.offer(score);
  }

  // The K-th support, or 0 until there are K.
  std::uint64_t least_support() const { return support_of(best_.least()); }
  // Patterns below this score are not wanted. It never falls.
  Score least_score() const {
    return std::max(score_of(least_support(), UINT32_MAX), with_ties_.least());
  }
  // The support that a pattern of so many edges needs.
  std::uint64_t threshold(std::uint32_t edges) const {
    const Score least = least_score();
    return support_of(least) + (score_of(support_of(least), edges) < least ? 1 : 0);
  }
  bool leaves_out_ties() const {
    return least_support() > 0 && support_of(with_ties_.least()) == least_support();
  }

 private:
  HighestScores best_;
  HighestScores with_ties_;
};

}  // namespace lode::internal
