#pragma once

#include <atomic>
#include <cstddef>
#include <functional>

#include "runtime/arena.h"
#include "runtime/scheduler.h"
#include "runtime/task.h"

namespace lode {

class Team;

// What a running task sees of the runtime. Only the worker's own thread may call it.
class alignas(128) Worker {
 public:
  Worker(Team& team, unsigned index);

  unsigned index() const { return index_; }
  Arena& arena() { return arena_; }

  // Whether a waiting child should become a task rather than be searched in place.
  bool should_hand_over() const;
  void hand_over(TaskPtr task);

  // Throws Cancelled if the run is being stopped. Cheap enough for every search node.
  void check_cancelled() const {
    if (cancelled_->load(std::memory_order_relaxed)) throw Cancelled();
  }

  // Calls body(piece, worker) for each piece, on this worker and on any that are idle, and returns
  // when all have ended. This worker runs no other task meanwhile. A body may not call for_each.
  template <class Body>
  void for_each(std::size_t pieces, const Body& body) {
    if (pieces == 1) {
      body(std::size_t{0}, *this);
    } else if (pieces > 1) {
      share_loop(pieces, std::cref(body));
    }
  }

  // For the scheduler.
  void run(TaskPtr task);
  WorkerStats stats() const;

 private:
  void share_loop(std::size_t pieces, const std::function<void(std::size_t, Worker&)>& body);

  Team* team_;
  const std::atomic<bool>* cancelled_;
  unsigned index_;
  Arena arena_;
  WorkerStats stats_;
};

}  // namespace lode
