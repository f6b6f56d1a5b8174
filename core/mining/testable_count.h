#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <vector>

#include "core/pattern/fisher_test.h"

namespace lode::internal {

// Tarone's correction. A pattern of low support cannot have a low p value, so it need not be
// counted among the tests. This finds the least support s at which the m(s) patterns of that
// support or more are so few that m(s) times the least p at s is at most alpha. The threshold rises
// while one search counts the patterns, as in Sugiyama et al. (2015).
class TestableCount {
 public:
  struct Outcome {
    std::uint64_t support;
    std::uint64_t tests;
  };

  TestableCount(const FisherTest& test, double alpha, std::uint64_t least_support, unsigned lanes);

  // Patterns below it need not be added. It never passes the outcome's support.
  std::uint64_t threshold() const { return threshold_.load(std::memory_order_relaxed); }
  // About how many of those there are so far.
  std::uint64_t tests() const { return tests_; }

  // One thread at a time may use a lane.
  void add(unsigned lane, std::uint64_t support);

  // Call it once, after a whole search. On ranks, `add_up` sums a list over them all.
  Outcome finish(const std::function<void(std::vector<std::uint64_t>&)>& add_up);

 private:
  struct alignas(128) Lane {
    std::vector<std::uint64_t> supports;
  };

  void take(Lane& lane);
  void raise_threshold();

  const FisherTest& test_;
  double log_alpha_;
  std::vector<Lane> lanes_;
  std::mutex mutex_;
  std::vector<std::uint64_t> patterns_;  // By support.
  std::atomic<std::uint64_t> threshold_;
  std::atomic<std::uint64_t> tests_ = 0;
};

}  // namespace lode::internal
