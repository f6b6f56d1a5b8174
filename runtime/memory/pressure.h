#pragma once

#include <atomic>
#include <cstdint>

#include "runtime/stats.h"

namespace lode::internal {

// Judges readings of the process's resident memory against a limit. Memory is short while it grows
// past half of the room that was left at the start, and whenever it is past three quarters. Freed
// memory stays resident and is used again, so memory that has stopped growing is not short.
class MemoryPressure {
 public:
  MemoryPressure(std::uint64_t limit, std::uint64_t resident);

  // One thread gives the readings, every few milliseconds. True if the work must stop now in order
  // to stay within the limit.
  bool is_near_limit(std::uint64_t resident, Nanoseconds now);

  // For workers: whether to trade speed for memory just now.
  bool should_save() {
    if (!is_short_.load(std::memory_order_relaxed)) return false;
    if (!has_saved_.load(std::memory_order_relaxed)) has_saved_ = true;
    return true;
  }

  // The time in which workers have done so.
  Nanoseconds time_saving() const { return time_saving_; }

 private:
  std::uint64_t limit_;
  std::uint64_t half_mark_;
  std::uint64_t high_mark_;
  std::uint64_t last_resident_;
  std::uint64_t last_step_ = 0;  // The growth at the last reading.
  Nanoseconds last_reading_ = 0;
  Nanoseconds last_growth_ = 0;
  std::atomic<Nanoseconds> time_saving_ = 0;
  std::atomic<bool> is_short_ = false;
  std::atomic<bool> has_saved_ = false;  // Since the last reading.
};

}  // namespace lode::internal
