#pragma once

#include <cstddef>
#include <cstdint>

namespace lode {

// Decides which children of a search become tasks. Whatever it says, a worker keeps one child of
// each node for itself.
class SplitPolicy {
 public:
  // Hands over while the queues run low, and lets idle workers help inside a node.
  SplitPolicy() = default;
  // The static policies hand over by depth alone, and never split inside a node.
  static constexpr SplitPolicy to_depth(std::size_t depth) { return SplitPolicy(depth); }
  static constexpr SplitPolicy full() { return SplitPolicy(SIZE_MAX); }

  bool is_dynamic() const { return dynamic_; }

  // The children of a search's root are at depth 0. `runs_low` is called only if it matters.
  template <class RunsLow>
  bool hands_over(std::size_t depth, bool has_colleagues, const RunsLow& runs_low) const {
    return dynamic_ ? has_colleagues && runs_low() : depth <= deepest_;
  }

 private:
  constexpr explicit SplitPolicy(std::size_t deepest) : dynamic_(false), deepest_(deepest) {}

  bool dynamic_ = true;
  std::size_t deepest_ = 0;
};

}  // namespace lode
