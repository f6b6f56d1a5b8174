#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace lode {

// The children that one task's depth-first search has yet to visit, level by level. The search
// goes on with the deepest, and gives away the shallowest, whose subtree is likely the largest.
class SearchStack {
 public:
  struct Child {
    std::size_t level;  // Of its parent; the task's first node is at level 0.
    std::size_t index;
  };

  bool empty() const { return levels_.empty(); }

  void push(std::size_t children) { levels_.push_back({0, children}); }

  // The next child of the deepest level. If it has none left, that level is popped instead.
  std::optional<Child> take_deepest() {
    const std::size_t level = levels_.size() - 1;
    if (levels_[level].next < levels_[level].end) return Child{level, levels_[level].next++};
    levels_.pop_back();
    if (shallowest_ > level) shallowest_ = level;
    return std::nullopt;
  }

  bool has_waiting_child() {
    while (shallowest_ < levels_.size() && levels_[shallowest_].next == levels_[shallowest_].end) {
      ++shallowest_;
    }
    return shallowest_ < levels_.size();
  }

  // Only after has_waiting_child() has said yes.
  Child take_shallowest() { return {shallowest_, levels_[shallowest_].next++}; }

 private:
  struct Level {
    std::size_t next;
    std::size_t end;
  };

  std::vector<Level> levels_;
  std::size_t shallowest_ = 0;  // No level above this one has a child left.
};

}  // namespace lode
