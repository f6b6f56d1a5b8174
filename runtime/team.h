#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <mutex>

#include "runtime/distributed_queues.h"

namespace lode {

// What the workers of one run share: the queues, sleep, termination and failure.
class Team {
 public:
  explicit Team(unsigned workers) : size_(workers), queues_(workers) {}

  unsigned size() const { return size_; }
  unsigned idle_workers() const { return size_ - busy_.load(std::memory_order_relaxed); }
  bool runs_low(unsigned worker) const { return queues_.runs_low(worker); }

  void push(unsigned worker, TaskPtr task);
  // Waits for a task. Null when no task is left anywhere.
  TaskPtr next_task(unsigned worker);
  void begin_task() { busy_.fetch_add(1, std::memory_order_relaxed); }
  void end_task();

  const std::atomic<bool>& cancelled() const { return cancelled_; }
  void cancel() { cancelled_ = true; }

  // Whatever `work` throws cancels the run. The first failure is the one that is reported.
  template <class Work>
  void run_guarded(const Work& work) noexcept {
    try {
      work();
    } catch (const Cancelled&) {
      lost_work_ = true;
      cancel();
    } catch (...) {
      fail(std::current_exception());
    }
  }

  // These two only after the workers have ended.
  void rethrow_failure() const;
  bool lost_work() const { return lost_work_; }

 private:
  void fail(std::exception_ptr failure);
  void wake(bool everyone);

  unsigned size_;
  DistributedQueues queues_;
  std::atomic<bool> cancelled_ = false;
  std::atomic<bool> lost_work_ = false;

  // Written for every task, so kept away from the fields that are read for every node.
  alignas(128) std::atomic<std::uint64_t> unfinished_ = 0;
  std::atomic<unsigned> busy_ = 0;
  std::atomic<unsigned> sleepers_ = 0;

  std::mutex mutex_;
  std::condition_variable wake_up_;
  std::atomic<std::uint64_t> wake_count_ = 0;
  std::exception_ptr failure_;
};

}  // namespace lode
