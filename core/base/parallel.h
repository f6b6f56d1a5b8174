#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <stop_token>

namespace lode::internal {

// The time spent in each stage of a loop, summed over its items.
struct LoopTimes {
  using Time = std::chrono::nanoseconds;

  Time first_stage{};
  Time parallel_stage{};
  Time last_stage{};
  Time largest_item{};
  Time wall{};
};

// Data-parallel loops on oneTBB, for the phases before and after mining. They keep at most
// `threads` threads busy, rethrow what a body throws, and throw Stopped when asked to stop.
struct Parallel {
  using Step = std::function<void(std::size_t)>;
  using Source = std::function<bool(std::size_t)>;

  unsigned threads = 1;
  std::stop_token stop;
  std::function<void(const LoopTimes&)> on_loop;  // If set, it is called after each loop.

  void for_each(std::size_t count, const Step& body) const;

  // A pipeline passes items through three stages. The caller keeps the items, in pipeline_slots()
  // slots, and each stage is told the slot. `produce` (false at the end) and `consume` see the
  // items one at a time and in order; `transform` runs in parallel. Of several failures, the one
  // that concerns the earliest item is thrown.
  std::size_t pipeline_slots() const { return threads == 1 ? 1 : std::size_t{2} * threads; }
  void pipeline(const Source& produce, const Step& transform, const Step& consume) const;

  void check_stop() const;

 private:
  void run_loop(std::size_t count, const Step& body) const;
  void run_pipeline(const Source& produce, const Step& transform, const Step& consume) const;
};

}  // namespace lode::internal
