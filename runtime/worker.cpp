#include "runtime/worker.h"

#include "runtime/shared_loop.h"
#include "runtime/team.h"

namespace lode {

Worker::Worker(Team& team, unsigned index)
    : team_(&team), cancelled_(&team.cancelled()), index_(index) {}

bool Worker::should_hand_over() const { return team_->size() > 1 && team_->runs_low(index_); }

void Worker::hand_over(TaskPtr task) {
  stats_.bytes_handed_over += task->bytes();
  team_->push(index_, std::move(task));
}

void Worker::share_loop(std::size_t pieces, const SharedLoop::Body& body) {
  const auto loop = std::make_shared<SharedLoop>(*team_, pieces, body);
  loop->work(*this);
  loop->wait();
  check_cancelled();  // A piece may have failed or been skipped.
}

void Worker::run(TaskPtr task) {
  team_->begin_task();
  ++stats_.tasks;
  team_->run_guarded([&] {
    check_cancelled();
    task->run(*this);
  });
  task.reset();
  arena_.release({});
  team_->end_task();
}

WorkerStats Worker::stats() const {
  WorkerStats stats = stats_;
  stats.arena_peak_bytes = arena_.peak_bytes();
  return stats;
}

}  // namespace lode
