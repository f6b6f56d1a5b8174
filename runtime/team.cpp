#include "runtime/team.h"

#include "runtime/spin.h"

namespace lode {

void Team::push(unsigned worker, TaskPtr task) {
  ++unfinished_;
  try {
    queues_.push(worker, std::move(task));
  } catch (...) {
    --unfinished_;
    throw;
  }
  if (sleepers_ > 0) wake(/*everyone=*/false);
}

TaskPtr Team::next_task(unsigned worker) {
  TaskPtr task;
  const auto settled = [&] {
    task = queues_.pop(worker);
    return task != nullptr || unfinished_ == 0;
  };
  while (!spin_until(settled)) {
    // Announce first and look again, or a push in between would wake nobody.
    ++sleepers_;
    const std::uint64_t seen = wake_count_;
    const bool must_sleep = !settled();
    if (must_sleep) {
      std::unique_lock lock(mutex_);
      wake_up_.wait(lock, [&] { return wake_count_ != seen; });
    }
    --sleepers_;
    if (!must_sleep) break;
  }
  return task;
}

void Team::end_task() {
  busy_.fetch_sub(1, std::memory_order_relaxed);
  if (--unfinished_ == 0) wake(/*everyone=*/true);
}

void Team::wake(bool everyone) {
  {
    const std::lock_guard lock(mutex_);
    ++wake_count_;
  }
  everyone ? wake_up_.notify_all() : wake_up_.notify_one();
}

void Team::fail(std::exception_ptr failure) {
  const std::lock_guard lock(mutex_);
  if (!failure_) failure_ = std::move(failure);
  cancel();
}

void Team::rethrow_failure() const {
  if (failure_) std::rethrow_exception(failure_);
}

}  // namespace lode
