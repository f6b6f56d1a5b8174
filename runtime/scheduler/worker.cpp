#include "runtime/scheduler/worker.h"

#include "runtime/memory/numa.h"
#include "runtime/scheduler/shared_loop.h"

namespace lode::internal {

Worker::Worker(Team& team, unsigned index, bool tracing)
    : QueueUser(index),
      team_(&team),
      arena_(team.size() > 1 ? MemoryPlacement::of_this_process() : nullptr),
      recorder_(tracing) {}

void Worker::hand_over(TaskPtr task) {
  task->origin.worker = index();
  stats_.bytes_handed_over += task->bytes();
  team_->backend().push(*this, std::move(task));
  last_split_ = clock_now();
}

void Worker::share_loop(std::size_t pieces, const SharedLoop::Body& body) {
  const std::span<Nanoseconds> costs = recorder_.begin_loop(pieces);
  const SharedLoop::Body timed_body = [&](std::size_t piece, Worker& worker) {
    const Nanoseconds start = clock_now();
    body(piece, worker);
    costs[piece] = clock_now() - start;
  };
  const auto loop = std::make_shared<SharedLoop>(*team_, pieces, costs.empty() ? body : timed_body);
  loop->work(*this);
  const Nanoseconds wait_start = clock_now();
  loop->wait();
  waited_in_tasks_ += clock_now() - wait_start;
  check_cancelled();  // A piece may have failed or been skipped.
  recorder_.end_loop();
}

void Worker::begin_step() { recorder_.end_step(Step::kSerial); }

void Worker::end_step(TimedStep::Kind kind, Nanoseconds time) {
  if (kind != TimedStep::kWait) {
    return recorder_.end_step(kind == TimedStep::kWrite ? Step::kWrite : Step::kExclusive);
  }
  waited_in_tasks_ += time;
  recorder_.skip();
}

void Worker::run(TaskPtr task) {
  const TimedStep::Listening listening(this);
  const Nanoseconds start = clock_now();
  team_->begin_task();
  origin_ = task->origin;
  last_split_ = start;
  recorder_.begin_task();
  team_->run_guarded([&] {
    check_cancelled();
    task->run(*this);
    task.reset();
    if (origin_.node != nullptr) recorder_.end_task();
  });
  arena_.release({});
  team_->end_task();
  const Nanoseconds time = clock_now() - start;
  ++stats_.tasks;
  stats_.steals += origin_.worker != index() ? 1 : 0;
  stats_.busy += time;
  stats_.task_sizes.add(time);
}

std::unique_lock<std::mutex> Worker::lock(std::mutex& mutex) {
  std::unique_lock lock(mutex, std::try_to_lock);
  if (!lock.owns_lock()) {
    const Nanoseconds start = clock_now();
    lock.lock();
    ++stats_.lock_waits;
    stats_.lock_wait += clock_now() - start;
  }
  return lock;
}

WorkerStats Worker::stats() const {
  WorkerStats stats = stats_;
  stats.busy -= waited_in_tasks_;
  stats.arena_peak_bytes = arena_.peak_bytes();
  return stats;
}

}  // namespace lode::internal
