#pragma once

#include <atomic>
#include <cstddef>
#include <functional>

#include "runtime/memory/arena.h"
#include "runtime/queues/task_queues.h"
#include "runtime/scheduler/team.h"
#include "runtime/simulation/recorder.h"
#include "runtime/simulation/timed_step.h"
#include "runtime/stats.h"

namespace lode::internal {

// What a running task sees of the runtime. Only the worker's own thread may call it.
class alignas(128) Worker final : public QueueUser, private TimedStep::Listener {
 public:
  Worker(Team& team, unsigned index, bool tracing);

  const Team& team() const { return *team_; }
  Arena& arena() { return arena_; }
  Recorder& recorder() { return recorder_; }
  const TaskOrigin& origin() const { return origin_; }

  // Whether a waiting child should become a task rather than be searched in place. A traced run
  // hands some over even on one thread, in order to measure what that costs.
  bool should_hand_over(std::size_t depth, std::size_t siblings) const {
    return team_->split().hands_over(
        depth, siblings, team_->size() > 1 || recorder_.is_on(),
        [&] { return team_->backend().runs_low(index()); },
        [&] { return clock_now() - last_split_; });
  }
  void hand_over(TaskPtr task);

  // Throws Cancelled if the run is being stopped. Cheap enough for every search node.
  void check_cancelled() const {
    if (team_->cancelled().load(std::memory_order_relaxed)) throw Cancelled();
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
  void count_failed_steal() { ++stats_.failed_steals; }
  std::unique_lock<std::mutex> lock(std::mutex& mutex) override;
  WorkerStats stats() const;

 private:
  void begin_step() override;
  void end_step(TimedStep::Kind kind, Nanoseconds time) override;
  void share_loop(std::size_t pieces, const std::function<void(std::size_t, Worker&)>& body);

  Team* team_;
  Arena arena_;
  Recorder recorder_;
  TaskOrigin origin_;
  WorkerStats stats_;
  Nanoseconds last_split_ = 0;
  Nanoseconds waited_in_tasks_ = 0;
};

}  // namespace lode::internal
