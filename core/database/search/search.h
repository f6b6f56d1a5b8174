#pragma once

#include "core/database/mining_context.h"
#include "core/mining/reporter.h"
#include "runtime/scheduler/task.h"

namespace lode::internal {

// The labels at which a minimal code can start.
std::vector<LabelId> root_labels(const EdgeTypes& types);

// Names some subtrees of the search by the steps that lead to them from its top: one at each depth,
// and any number at the last. A step to a single vertex has its label for a type. No steps at all
// name the whole search.
using Route = std::vector<std::vector<CodeEdge>>;

// Where a search sends subtrees that another process has asked for. Any worker may call it.
class WorkExporter {
 public:
  virtual ~WorkExporter() = default;
  bool wants_work() const { return wants_work_.load(std::memory_order_relaxed); }
  // False if another worker was quicker.
  virtual bool offer(const Route& route) = 0;

 protected:
  std::atomic<bool> wants_work_ = false;
};

// The gSpan search over patterns with at least one edge. Those on the way to the route's subtrees
// are not reported. All that it refers to must outlive the run.
TaskPtr make_search_task(const MiningContext& context, Reporter& reporter, Route route = {},
                         WorkExporter* exporter = nullptr);

}  // namespace lode::internal
