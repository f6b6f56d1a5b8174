#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <chrono>
#include <cstdint>
#include <vector>

namespace lode::internal {

using Nanoseconds = std::uint64_t;

inline Nanoseconds clock_now() {
  const std::chrono::nanoseconds now = std::chrono::steady_clock::now().time_since_epoch();
  return static_cast<Nanoseconds>(now.count());
}

constexpr double to_seconds(Nanoseconds time) { return static_cast<double>(time) / 1e9; }

// A histogram of tasks' running times. Bucket i counts the tasks under 2^i microseconds that no
// earlier bucket counts.
struct TaskSizes {
  std::array<std::uint64_t, 40> buckets{};

  void add(Nanoseconds time) {
    ++buckets[std::min<std::size_t>(std::bit_width(time / 1000), buckets.size() - 1)];
  }
};

struct WorkerStats {
  Nanoseconds busy = 0;  // In tasks, less the waits for helpers and for output. The rest is idle.
  std::uint64_t tasks = 0;
  std::uint64_t steals = 0;         // Tasks that another worker had handed over.
  std::uint64_t failed_steals = 0;  // Times that it looked for a task and found none.
  std::uint64_t lock_waits = 0;     // Times that it found a queue locked.
  Nanoseconds lock_wait = 0;
  std::uint64_t bytes_handed_over = 0;
  std::uint64_t arena_peak_bytes = 0;
  TaskSizes task_sizes;

  void add(const WorkerStats& more);
};

struct SchedulerStats {
  bool complete = true;  // False if the stop token ended the run.
  Nanoseconds wall = 0;
  std::vector<WorkerStats> workers;

  // Adds a run that came after this one.
  void append(const SchedulerStats& later);
};

}  // namespace lode::internal
