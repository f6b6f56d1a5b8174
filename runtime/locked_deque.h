#pragma once

#include <atomic>
#include <deque>
#include <mutex>
#include <utility>

#include "runtime/task.h"

namespace lode {

// A queue under one lock, on cache lines of its own. Dynamic splitting makes few, large tasks, so
// the lock is rarely taken; what must be cheap is size(), which is read for every search node.
class alignas(128) LockedDeque {
 public:
  enum class End { kNewest, kOldest };

  void push(TaskPtr task) {
    const std::lock_guard lock(mutex_);
    tasks_.push_back(std::move(task));
    size_ = tasks_.size();
  }

  // Null if the queue is empty.
  TaskPtr pop(End end) {
    if (size_ == 0) return nullptr;
    const std::lock_guard lock(mutex_);
    if (tasks_.empty()) return nullptr;
    TaskPtr task = std::move(end == End::kNewest ? tasks_.back() : tasks_.front());
    end == End::kNewest ? tasks_.pop_back() : tasks_.pop_front();
    size_ = tasks_.size();
    return task;
  }

  std::size_t size() const { return size_.load(std::memory_order_relaxed); }

 private:
  std::mutex mutex_;
  std::deque<TaskPtr> tasks_;
  // Sequentially consistent in push and pop: a worker announces that it will sleep and then looks
  // here, while a pusher writes here and then looks for sleepers, so one of them sees the other.
  std::atomic<std::size_t> size_ = 0;
};

}  // namespace lode
