#pragma once

#include <atomic>
#include <deque>
#include <mutex>
#include <utility>

#include "runtime/queues/task_queues.h"

namespace lode::internal {

// Returns null if `tasks` is empty.
inline TaskPtr take_task(std::deque<TaskPtr>& tasks, QueueOrder order) {
  if (tasks.empty()) return nullptr;
  TaskPtr task = std::move(order == QueueOrder::kLifo ? tasks.back() : tasks.front());
  order == QueueOrder::kLifo ? tasks.pop_back() : tasks.pop_front();
  return task;
}

// A queue under one lock, on cache lines of its own. Dynamic splitting makes few, large tasks, so
// the lock is rarely taken; what must be cheap is size(), which is read for every search node.
class alignas(128) LockedDeque {
 public:
  // Takes the task unless the queue holds `capacity` already.
  bool try_push(QueueUser& user, TaskPtr& task, std::size_t capacity = SIZE_MAX) {
    if (size() >= capacity) return false;
    const std::unique_lock lock = user.lock(mutex_);
    if (tasks_.size() >= capacity) return false;
    tasks_.push_back(std::move(task));
    size_ = tasks_.size();
    return true;
  }

  // Null if the queue is empty.
  TaskPtr pop(QueueUser& user, QueueOrder order) {
    if (size_ == 0) {
      user.count_empty_probe();
      return nullptr;
    }
    const std::unique_lock lock = user.lock(mutex_);
    TaskPtr task = take_task(tasks_, order);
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

}  // namespace lode::internal
