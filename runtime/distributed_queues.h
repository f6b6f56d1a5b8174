#pragma once

#include <vector>

#include "runtime/locked_deque.h"

namespace lode {

// One queue a worker. A worker takes its own newest task, or else steals another's oldest.
class DistributedQueues {
 public:
  explicit DistributedQueues(unsigned workers) : queues_(workers) {}

  void push(unsigned worker, TaskPtr task) { queues_[worker].push(std::move(task)); }

  TaskPtr pop(unsigned worker) {
    TaskPtr task = queues_[worker].pop(LockedDeque::End::kNewest);
    for (std::size_t step = 1; !task && step < queues_.size(); ++step) {
      task = queues_[(worker + step) % queues_.size()].pop(LockedDeque::End::kOldest);
    }
    return task;
  }

  bool runs_low(unsigned worker) const { return queues_[worker].size() == 0; }

 private:
  std::vector<LockedDeque> queues_;
};

}  // namespace lode
