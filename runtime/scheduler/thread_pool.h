#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <thread>
#include <vector>

#include "runtime/options.h"

namespace lode::internal {

class TaskQueues;
class TbbTasks;

// Threads are woken as a binary tree, so that a large team does not wait for one thread to wake
// them all. A worker wakes the worker that this returns, and the one after it.
constexpr unsigned first_child_worker(unsigned worker) { return 2 * worker + 1; }

// The threads of one run, which serve all its searches and loops, one step at a time. The caller of
// a step is thread 0. The others start when a step first needs them, and sleep between steps. Under
// QueueModel::kTbb they are oneTBB's.
class ThreadPool {
 public:
  using Serve = std::function<void(unsigned thread)>;
  using Fail = std::function<void(std::exception_ptr)>;

  // It keeps the number of threads, the queue model and the pinning.
  explicit ThreadPool(const RuntimeOptions& options);
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  // Calls serve(0), and serve(i) on each other thread i < `threads` that arrives before that call
  // has returned. So serve(0) must be able to do all the work alone. Returns when all calls have.
  // Neither function may throw; `fail` hears of a thread that could not be started or pinned.
  void run(unsigned threads, const Serve& serve, const Fail& fail);

  // The queues of the pool's model, which are empty between steps: the runtime's own, or oneTBB's.
  TaskQueues& queues();
  TbbTasks& tbb_tasks();
  // Keeps the calling thread on its processor while the result lives. Null without pinning.
  std::shared_ptr<void> pin(unsigned thread) const;

 private:
  struct alignas(128) Helper {
    std::atomic<std::uint32_t> calls = 0;  // Counts the times that it was woken.
    std::thread thread;
  };

  // The bit of attendance_ that is set while threads may join the step. The others count them.
  static constexpr std::uint32_t kOpen = 1U << 31;

  void help(unsigned thread);
  bool enter();
  void leave();
  void wake_children(unsigned thread);
  void join_children(unsigned thread);
  void run_on_tbb(unsigned threads, const Serve& serve);

  RuntimeOptions options_;
  std::vector<Helper> helpers_;  // By thread. The first is unused.
  std::unique_ptr<TaskQueues> queues_;
  std::unique_ptr<TbbTasks> tbb_tasks_;
  std::atomic<bool> is_ending_ = false;

  // The current step. A helper may read these between enter() and leave().
  std::uint64_t step_ = 0;
  unsigned step_threads_ = 0;
  const Serve* serve_ = nullptr;
  const Fail* fail_ = nullptr;
  alignas(128) std::atomic<std::uint32_t> attendance_ = 0;
};

}  // namespace lode::internal
