#include "runtime/queues/task_queues.h"

#include <stdexcept>

#include "runtime/queues/distributed_queues.h"
#include "runtime/queues/global_queue.h"
#include "runtime/queues/hierarchical_queues.h"

namespace lode::internal {

std::unique_ptr<TaskQueues> make_queues(const Scheduling& scheduling,
                                        const Neighbourhoods& nearness) {
  switch (scheduling.queue) {
    case QueueModel::kDistributed:
      return std::make_unique<DistributedQueues>(scheduling.order, nearness);
    case QueueModel::kGlobal:
      return std::make_unique<GlobalQueue>(scheduling.order, nearness.chains.size());
    case QueueModel::kHierarchical:
      return std::make_unique<HierarchicalQueues>(scheduling.order, nearness);
    case QueueModel::kTbb:
      break;
  }
  throw std::invalid_argument(
      "oneTBB's queues cannot be driven from outside; choose another model");
}

}  // namespace lode::internal
