#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace lode::internal {

// Steers one task's depth-first search, real or simulated. The search goes on with the deepest
// waiting child, and gives away the shallowest, whose subtree is likely the largest. The first of
// several siblings is assumed to be the largest, so it is given away first and entered last.
class SearchStack {
 public:
  struct Move {
    enum Kind { kEnter, kHandOver, kLeave, kFinish };

    Kind kind;
    std::size_t level = 0;  // Of the child's parent; the task's first node is at level 0.
    std::size_t child = 0;
  };

  // Call it for the first node, and after each kEnter.
  void push(std::size_t children) { levels_.push_back({0, children}); }

  // `hands_over(level, waiting)` says whether to give away one of the children waiting at a level.
  template <class HandsOver>
  Move next(const HandsOver& hands_over) {
    const std::size_t deepest = levels_.size() - 1;
    if (kept_ == kNone) {
      if (levels_[deepest].is_done()) {
        levels_.pop_back();
        if (shallowest_ > deepest) shallowest_ = deepest;
        return {levels_.empty() ? Move::kFinish : Move::kLeave};
      }
      kept_ = --levels_[deepest].end;
    }
    while (shallowest_ <= deepest && levels_[shallowest_].is_done()) ++shallowest_;
    if (shallowest_ <= deepest &&
        hands_over(shallowest_, levels_[shallowest_].end - levels_[shallowest_].next)) {
      return {Move::kHandOver, shallowest_, levels_[shallowest_].next++};
    }
    return {Move::kEnter, deepest, std::exchange(kept_, kNone)};
  }

  // Consecutive waiting children of one node. spare() returns half of the shallowest ones, for
  // another process to take; there may be none.
  struct Siblings {
    std::size_t level;
    std::size_t first;
    std::size_t count;
  };
  Siblings spare() const {
    std::size_t level = shallowest_;
    while (level + 1 < levels_.size() && levels_[level].is_done()) ++level;
    if (level >= levels_.size()) return {};
    const bool has_other_work = level + 1 < levels_.size() || kept_ != kNone;
    const Level& waiting = levels_[level];
    return {level, waiting.next, (waiting.end - waiting.next + (has_other_work ? 1 : 0)) / 2};
  }
  void drop(const Siblings& siblings) { levels_[siblings.level].next += siblings.count; }

 private:
  static constexpr std::size_t kNone = SIZE_MAX;

  struct Level {
    std::size_t next;
    std::size_t end;

    bool is_done() const { return next == end; }
  };

  std::vector<Level> levels_;
  std::size_t shallowest_ = 0;  // No level above this one has a child left.
  std::size_t kept_ = kNone;    // The child that this task will enter, and never gives away.
};

}  // namespace lode::internal
