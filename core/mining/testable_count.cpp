#include "core/mining/testable_count.h"

#include <cmath>
#include <numeric>

namespace lode::internal {

TestableCount::TestableCount(const FisherTest& test, double alpha, std::uint64_t least_support,
                             unsigned lanes)
    : test_(test),
      log_alpha_(std::log(alpha)),
      lanes_(lanes),
      patterns_(test.graphs().total() + 1),
      threshold_(least_support) {}

void TestableCount::add(unsigned lane, std::uint64_t support) {
  // Patterns are taken in batches, or the lock would be the bottleneck. A batch may wait for long
  // in a search that finds few.
  constexpr std::size_t kLargestBatch = 256;
  std::vector<std::uint64_t>& supports = lanes_[lane].supports;
  supports.push_back(support);
  if (supports.size() > std::min<std::uint64_t>(kLargestBatch, tests_ / kLargestBatch)) {
    take(lanes_[lane]);
  }
}

void TestableCount::take(Lane& lane) {
  const std::lock_guard lock(mutex_);
  std::uint64_t testable = 0;
  for (const std::uint64_t support : lane.supports) {
    ++patterns_[support];
    testable += support >= threshold() ? 1 : 0;
  }
  lane.supports.clear();
  tests_ += testable;
  raise_threshold();
}

void TestableCount::raise_threshold() {
  constexpr double kRounding = 1e-12;
  while (tests_ > 0 && std::log(static_cast<double>(tests_)) + test_.least_log_p(threshold_) >
                           log_alpha_ + kRounding) {
    tests_ -= patterns_[threshold_++];
  }
}

// Each rank has counted all its patterns from its own threshold on. Its counts below that are too
// low, but were already enough to rule those supports out.
TestableCount::Outcome TestableCount::finish(
    const std::function<void(std::vector<std::uint64_t>&)>& add_up) {
  for (Lane& lane : lanes_) take(lane);
  add_up(patterns_);
  const auto first =
      static_cast<std::ptrdiff_t>(std::min<std::uint64_t>(threshold_, patterns_.size()));
  tests_ = std::accumulate(patterns_.begin() + first, patterns_.end(), std::uint64_t{0});
  raise_threshold();
  return {threshold_, tests_};
}

}  // namespace lode::internal
