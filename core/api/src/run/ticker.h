#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <utility>

namespace lode::internal {

// Calls a function now and then on a thread of its own, for as long as it lives.
class Ticker {
 public:
  // The thread allocates nothing before its first tick, so that a short job does not wait for the
  // allocator to set memory aside for it.
  Ticker(std::chrono::milliseconds interval, std::function<void()> tick)
      : thread_([this, interval, tick = std::move(tick)] {
          while (!ends_within(interval)) tick();
        }) {}
  Ticker(const Ticker&) = delete;
  Ticker& operator=(const Ticker&) = delete;
  ~Ticker() {
    const std::lock_guard lock(mutex_);
    is_ending_ = true;
    ending_.notify_one();
  }

 private:
  bool ends_within(std::chrono::milliseconds interval) {
    std::unique_lock lock(mutex_);
    return ending_.wait_for(lock, interval, [&] { return is_ending_; });
  }

  std::mutex mutex_;
  std::condition_variable ending_;
  bool is_ending_ = false;
  std::jthread thread_;
};

}  // namespace lode::internal
