#pragma once

#include <string>
#include <utility>
#include <vector>

#include "runtime/options.h"

namespace lode::internal::test {

// Every queue model, in each order, under each kind of split policy, with a name for messages.
inline std::vector<std::pair<std::string, Scheduling>> all_schedulings() {
  std::vector<std::pair<std::string, Scheduling>> all;
  for (const auto& [queue_name, queue] :
       {std::pair("distributed", QueueModel::kDistributed),
        std::pair("global", QueueModel::kGlobal),
        std::pair("hierarchical", QueueModel::kHierarchical), std::pair("tbb", QueueModel::kTbb)}) {
    for (const auto& [order_name, order] :
         {std::pair(" lifo", QueueOrder::kLifo), std::pair(" fifo", QueueOrder::kFifo)}) {
      for (const auto& [split_name, split] :
           {std::pair(" dynamic", SplitPolicy()), std::pair(" full", SplitPolicy::full()),
            std::pair(" level:2", SplitPolicy::to_depth(2))}) {
        all.emplace_back(std::string(queue_name) + order_name + split_name,
                         Scheduling{queue, order, split});
      }
    }
  }
  return all;
}

}  // namespace lode::internal::test
