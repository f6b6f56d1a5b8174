#pragma once

#include <algorithm>
#include <vector>

#include "runtime/queues/locked_deque.h"

namespace lode::internal {

// One queue a worker, which runs low when it is empty. A worker without a task steals the oldest of
// another, nearest first. Equally near victims are tried round robin, starting after the thief.
class DistributedQueues : public TaskQueues {
 public:
  DistributedQueues(QueueOrder order, const Neighbourhoods& nearness)
      : order_(order), queues_(nearness.chains.size()), victims_(nearness.chains.size()) {
    for (unsigned thief = 0; thief < victims_.size(); ++thief) {
      std::vector<bool> listed(victims_.size());
      listed[thief] = true;
      for (const unsigned number : nearness.chains[thief]) {
        const std::vector<unsigned>& group = nearness.groups[number];
        const auto start =
            static_cast<std::size_t>(std::ranges::lower_bound(group, thief) - group.begin());
        for (std::size_t step = 1; step < group.size(); ++step) {
          const unsigned victim = group[(start + step) % group.size()];
          if (!listed[victim]) victims_[thief].push_back(victim);
          listed[victim] = true;
        }
      }
    }
  }

  Reach push(QueueUser& worker, TaskPtr task) override {
    queues_[worker.index()].try_push(worker, task);
    return Reach::kAnyone;
  }

  TaskPtr pop(QueueUser& worker) override {
    if (TaskPtr task = queues_[worker.index()].pop(worker, order_)) return task;
    for (const unsigned victim : victims_[worker.index()]) {
      if (TaskPtr task = queues_[victim].pop(worker, QueueOrder::kFifo)) return task;
    }
    return nullptr;
  }

  bool runs_low(unsigned worker) const override { return queues_[worker].size() == 0; }

 private:
  QueueOrder order_;
  std::vector<LockedDeque> queues_;
  std::vector<std::vector<unsigned>> victims_;
};

}  // namespace lode::internal
