#pragma once

#include <cstddef>

#include "runtime/scheduler/search_stack.h"
#include "runtime/scheduler/worker.h"

namespace lode::internal {

// Searches a tree depth first and in place, and hands children over when the scheduler asks. It
// keeps its own stack, so the depth is not limited by the call stack. A task calls it once, with a
// `tree` that stands at the task's first node and provides:
//
//   size_t open()               Finds the children of the current node, and returns their number.
//   void enter(size_t child)    Builds a child of the current node, and moves to it.
//   void leave()                Moves back to the parent.
//   auto new_task(size_t level) A task, so far empty, for a child of the ancestor at that level.
//   void fill(task&, size_t level, size_t child)
//                               Builds the child as enter() would, but in the task.
//
// A tree whose nodes another process can rebuild may also provide:
//
//   bool is_wanted_elsewhere()
//   bool give_away(SearchStack::Siblings)
//                               There may be none. False if it has kept them after all.
//
// What enter() and open() take from the worker's arena is released after the matching leave().
template <class Tree>
void search_tree(Worker& worker, Tree& tree) {
  struct Frame {
    Arena::Mark mark;
    RecordedNode* node;
  };
  using Move = SearchStack::Move;
  const TaskOrigin origin = worker.origin();
  Recorder& recorder = worker.recorder();
  SearchStack stack;
  std::vector<Frame> frames{{worker.arena().mark(), origin.node}};
  const auto open = [&] {
    const std::size_t children = tree.open();
    recorder.opened(frames.back().node, children);
    stack.push(children);
  };
  recorder.task_is_set_up();
  open();
  for (;;) {
    if constexpr (requires { tree.is_wanted_elsewhere(); }) {
      if (tree.is_wanted_elsewhere()) [[unlikely]] {
        const SearchStack::Siblings spare = stack.spare();
        if (tree.give_away(spare)) stack.drop(spare);
      }
    }
    const Move move = stack.next([&](std::size_t level, std::size_t waiting) {
      return worker.should_hand_over(origin.child_depth + level, waiting);
    });
    if (move.kind == Move::kFinish) return;
    if (move.kind == Move::kLeave) {
      tree.leave();
      worker.arena().release(frames.back().mark);
      frames.pop_back();
      continue;
    }
    worker.check_cancelled();
    RecordedNode* const node =
        recorder.is_on() ? &frames[move.level].node->children[move.child] : nullptr;
    if (move.kind == Move::kEnter) {
      frames.push_back({worker.arena().mark(), node});
      tree.enter(move.child);
      recorder.built(node);
      open();
    } else {
      auto task = tree.new_task(move.level);
      task->origin = {worker.index(), origin.child_depth + move.level + 1, node};
      recorder.task_is_made();
      tree.fill(*task, move.level, move.child);
      recorder.built(node);
      worker.hand_over(std::move(task));
      recorder.task_is_pushed();
    }
  }
}

}  // namespace lode::internal
