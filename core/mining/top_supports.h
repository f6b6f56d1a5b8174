#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <mutex>
#include <queue>
#include <vector>

namespace lode::internal {

// The K highest supports that have been offered. Any thread may offer one.
class TopSupports {
 public:
  explicit TopSupports(std::uint64_t k) : k_(k) {}

  void offer(std::uint64_t support) {
    if (support <= least()) return;
    const std::lock_guard lock(mutex_);
    highest_.push(support);
    if (highest_.size() > k_) highest_.pop();
    if (highest_.size() == k_) least_ = highest_.top();
  }

  // 0 until there are K. It never falls.
  std::uint64_t least() const { return least_.load(std::memory_order_relaxed); }

 private:
  std::uint64_t k_;
  std::mutex mutex_;
  std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>> highest_;
  std::atomic<std::uint64_t> least_ = 0;
};

}  // namespace lode::internal
