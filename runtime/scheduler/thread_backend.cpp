#include <condition_variable>

#include "runtime/queues/task_queues.h"
#include "runtime/scheduler/backend.h"
#include "runtime/scheduler/spin.h"
#include "runtime/scheduler/team.h"
#include "runtime/scheduler/thread_pool.h"
#include "runtime/scheduler/worker.h"

namespace lode::internal {
namespace {

class ThreadBackend : public Backend {
 public:
  ThreadBackend(Team& team, ThreadPool& pool)
      : team_(&team), pool_(&pool), queues_(&pool.queues()) {}

  void run(TaskPtr root, std::deque<Worker>& workers) override {
    unfinished_ = 1;
    pool_->run(
        team_->size(),
        [&](unsigned thread) { serve(workers[thread], thread == 0 ? std::move(root) : nullptr); },
        [&](std::exception_ptr failure) { team_->fail(std::move(failure)); });
  }

  void push(Worker& worker, TaskPtr task) override {
    ++unfinished_;
    Reach reach = Reach::kNobody;
    try {
      reach = queues_->push(worker, std::move(task));
    } catch (...) {
      --unfinished_;
      throw;
    }
    if (reach != Reach::kNobody && sleepers_ > 0) wake(/*everyone=*/reach == Reach::kSome);
  }

  bool runs_low(unsigned worker) const override { return queues_->runs_low(worker); }

 private:
  void serve(Worker& worker, TaskPtr task) {
    if (!task) task = next_task(worker);
    for (; task; task = next_task(worker)) {
      worker.run(std::move(task));
      if (--unfinished_ == 0) wake(/*everyone=*/true);
    }
  }

  // Waits for a task. Null when none is left anywhere.
  TaskPtr next_task(Worker& worker) {
    TaskPtr task;
    const auto settled = [&] {
      task = queues_->pop(worker);
      return task != nullptr || unfinished_ == 0;
    };
    while (!settled()) {
      worker.count_failed_steal();
      if (spin_until(settled)) break;
      // The worker registers as a sleeper and then looks again. Otherwise a push between its last
      // look and its sleep would wake nobody.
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

  void wake(bool everyone) {
    {
      const std::lock_guard lock(mutex_);
      ++wake_count_;
    }
    everyone ? wake_up_.notify_all() : wake_up_.notify_one();
  }

  Team* team_;
  ThreadPool* pool_;
  TaskQueues* queues_;

  // Written for every task, so kept away from the fields that are read for every node.
  alignas(128) std::atomic<std::uint64_t> unfinished_ = 0;
  std::atomic<unsigned> sleepers_ = 0;
  std::atomic<std::uint64_t> wake_count_ = 0;
  std::mutex mutex_;
  std::condition_variable wake_up_;
};

}  // namespace

std::unique_ptr<Backend> make_thread_backend(Team& team, ThreadPool& pool) {
  return std::make_unique<ThreadBackend>(team, pool);
}

}  // namespace lode::internal
