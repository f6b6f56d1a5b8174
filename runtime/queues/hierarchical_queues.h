#pragma once

#include <vector>

#include "runtime/queues/locked_deque.h"

namespace lode::internal {

// A tree of queues. Each worker has a private one without a lock; above it is one for each cache,
// NUMA node or socket that it shares; at the top is one without a bound. A task goes to the lowest
// queue with room, and a worker takes from the lowest with a task. Nothing is stolen sideways.
// Tasks reach distant workers only through the top, so the model runs low while that is empty.
class HierarchicalQueues : public TaskQueues {
 public:
  static constexpr std::size_t kPrivateCapacity = 4;
  static constexpr std::size_t kCapacityPerMember = 2;

  HierarchicalQueues(QueueOrder order, Neighbourhoods nearness)
      : order_(order),
        nearness_(std::move(nearness)),
        private_(nearness_.chains.size()),
        shared_(nearness_.groups.size()) {}

  Reach push(QueueUser& worker, TaskPtr task) override {
    std::deque<TaskPtr>& own = private_[worker.index()].tasks;
    if (own.size() < kPrivateCapacity) {
      own.push_back(std::move(task));
      return Reach::kNobody;
    }
    for (const unsigned group : nearness_.chains[worker.index()]) {
      const std::size_t capacity = kCapacityPerMember * nearness_.groups[group].size();
      if (group != kTop && shared_[group].try_push(worker, task, capacity)) return Reach::kSome;
    }
    shared_[kTop].try_push(worker, task);
    return Reach::kAnyone;
  }

  TaskPtr pop(QueueUser& worker) override {
    if (TaskPtr task = take_task(private_[worker.index()].tasks, order_)) return task;
    for (const unsigned group : nearness_.chains[worker.index()]) {
      if (TaskPtr task = shared_[group].pop(worker, order_)) return task;
    }
    return nullptr;
  }

  bool runs_low(unsigned /*worker*/) const override { return shared_[kTop].size() == 0; }

 private:
  static constexpr unsigned kTop = 0;

  struct alignas(128) PrivateQueue {
    std::deque<TaskPtr> tasks;
  };

  QueueOrder order_;
  Neighbourhoods nearness_;
  std::vector<PrivateQueue> private_;
  std::vector<LockedDeque> shared_;
};

}  // namespace lode::internal
