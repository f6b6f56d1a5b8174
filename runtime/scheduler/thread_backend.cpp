#include <condition_variable>
#include <string>
#include <system_error>
#include <thread>

#include "runtime/queues/task_queues.h"
#include "runtime/scheduler/backend.h"
#include "runtime/scheduler/spin.h"
#include "runtime/scheduler/team.h"
#include "runtime/scheduler/worker.h"
#include "runtime/system/option_name.h"

namespace lode::internal {
namespace {

Neighbourhoods nearness_of(unsigned threads) {
  // With at most two workers there is no choice of neighbour, so small runs skip hwloc's discovery.
  return threads <= 2 ? Neighbourhoods::flat(threads)
                      : Topology::of_this_process().neighbourhoods(threads);
}

class ThreadBackend : public Backend {
 public:
  ThreadBackend(Team& team, const RuntimeOptions& options)
      : team_(&team),
        pinned_to_(options.pin ? &Topology::of_this_process() : nullptr),
        first_place_(options.first_place),
        queues_(make_queues(options.scheduling, nearness_of(options.threads))) {}

  void run(TaskPtr root, std::deque<Worker>& workers) override {
    unfinished_ = 1;
    serve(workers, 0, std::move(root));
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
  void serve(std::deque<Worker>& workers, unsigned index, TaskPtr task) {
    std::vector<std::jthread> children;
    std::shared_ptr<void> pin;
    team_->run_guarded([&] {
      start_children(workers, index, children);
      if (pinned_to_ != nullptr) pin = pinned_to_->pin(first_place_ + index);
    });
    Worker& worker = workers[index];
    if (!task) task = next_task(worker);
    for (; task; task = next_task(worker)) {
      worker.run(std::move(task));
      if (--unfinished_ == 0) wake(/*everyone=*/true);
    }
  }

  void start_children(std::deque<Worker>& workers, unsigned index,
                      std::vector<std::jthread>& children) {
    try {
      for (const unsigned child : {first_child_worker(index), first_child_worker(index) + 1}) {
        if (child >= workers.size()) break;
        children.emplace_back([this, &workers, child] { serve(workers, child, nullptr); });
      }
    } catch (const std::system_error& error) {
      throw std::system_error(error.code(), "cannot start " + std::to_string(workers.size()) +
                                                " threads; lower " + option_name("threads"));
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
  const Topology* pinned_to_;
  unsigned first_place_;
  std::unique_ptr<TaskQueues> queues_;

  // Written for every task, so kept away from the fields that are read for every node.
  alignas(128) std::atomic<std::uint64_t> unfinished_ = 0;
  std::atomic<unsigned> sleepers_ = 0;
  std::atomic<std::uint64_t> wake_count_ = 0;
  std::mutex mutex_;
  std::condition_variable wake_up_;
};

}  // namespace

std::unique_ptr<Backend> make_thread_backend(Team& team, const RuntimeOptions& options) {
  return std::make_unique<ThreadBackend>(team, options);
}

}  // namespace lode::internal
