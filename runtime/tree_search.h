#pragma once

#include <cstddef>

#include "runtime/search_stack.h"
#include "runtime/worker.h"

namespace lode {

// Searches a tree depth first and in place, and hands children over when the scheduler asks. It
// keeps its own stack, so the depth is not limited by the call stack. `tree` stands at the task's
// first node, which has `children` children, and provides:
//
//   size_t enter(size_t child)   Moves to a child of the current node; returns its child count.
//   void leave()                 Moves back to the parent.
//   TaskPtr detach(size_t level, size_t child)
//                                Makes a task of a child of the ancestor at that level.
//
// What enter() takes from the worker's arena is released after the matching leave().
template <class Tree>
void search_tree(Worker& worker, Tree& tree, std::size_t children) {
  SearchStack stack;
  std::vector<Arena::Mark> marks;
  stack.push(children);
  for (;;) {
    const auto child = stack.take_deepest();
    if (stack.empty()) return;
    if (!child) {
      tree.leave();
      worker.arena().release(marks.back());
      marks.pop_back();
      continue;
    }
    worker.check_cancelled();
    while (worker.should_hand_over() && stack.has_waiting_child()) {
      const SearchStack::Child waiting = stack.take_shallowest();
      worker.hand_over(tree.detach(waiting.level, waiting.index));
    }
    marks.push_back(worker.arena().mark());
    stack.push(tree.enter(child->index));
  }
}

}  // namespace lode
