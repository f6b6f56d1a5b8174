#pragma once

#include "runtime/queues/locked_deque.h"

namespace lode::internal {

// One queue under one lock, for everyone. It runs low with fewer tasks than workers.
class GlobalQueue : public TaskQueues {
 public:
  GlobalQueue(QueueOrder order, std::size_t workers) : order_(order), workers_(workers) {}

  Reach push(QueueUser& worker, TaskPtr task) override {
    queue_.try_push(worker, task);
    return Reach::kAnyone;
  }

  TaskPtr pop(QueueUser& worker) override { return queue_.pop(worker, order_); }
  bool runs_low(unsigned /*worker*/) const override { return queue_.size() < workers_; }

 private:
  QueueOrder order_;
  std::size_t workers_;
  LockedDeque queue_;
};

}  // namespace lode::internal
