#pragma once

#include <cstddef>
#include <cstdint>

#include "runtime/stats.h"

namespace lode::internal {

// Decides which children of a search become tasks. Whatever it says, a worker keeps one child of
// each node for itself.
class SplitPolicy {
 public:
  // Dynamic splitting waits this long between hand-overs. Small tasks then end before they split
  // into smaller ones, and handing over takes a bounded share of the time.
  static constexpr Nanoseconds kHeartbeat = 50'000;
  // With this many siblings waiting, the heartbeat is ignored. One hand-over in each heartbeat
  // would be too slow to keep a large machine busy.
  static constexpr std::size_t kManySiblings = 16;

  // Hands over while the queues run low, and lets idle workers help inside a node.
  SplitPolicy() = default;
  // The static policies hand over by depth alone, and never split inside a node.
  static constexpr SplitPolicy to_depth(std::size_t depth) { return SplitPolicy(depth); }
  static constexpr SplitPolicy full() { return SplitPolicy(SIZE_MAX); }

  bool is_dynamic() const { return dynamic_; }

  // The children of a search's root are at depth 0. `runs_low()` asks the queues, and `unsplit()`
  // is how long the task has run since it began or last handed over. Each is called only if needed.
  template <class RunsLow, class Unsplit>
  bool hands_over(std::size_t depth, std::size_t siblings, bool has_other_workers,
                  const RunsLow& runs_low, const Unsplit& unsplit) const {
    return dynamic_ ? has_other_workers && runs_low() &&
                          (siblings >= kManySiblings || unsplit() >= kHeartbeat)
                    : depth <= deepest_;
  }

 private:
  constexpr explicit SplitPolicy(std::size_t deepest) : dynamic_(false), deepest_(deepest) {}

  bool dynamic_ = true;
  std::size_t deepest_ = 0;
};

}  // namespace lode::internal
