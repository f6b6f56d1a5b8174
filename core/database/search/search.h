#pragma once

#include "core/database/mining_context.h"
#include "core/mining/reporter.h"
#include "runtime/scheduler/task.h"

namespace lode::internal {

// The labels at which a minimal code can start.
std::vector<LabelId> root_labels(const EdgeTypes& types);

// Names some subtrees of the search by the path to them from the root. Each entry lists the steps
// taken at one depth: exactly one, except at the last depth, which may have many. The first step
// chooses a single vertex, and holds its label in `type`. An empty route names the whole search.
using Route = std::vector<std::vector<CodeEdge>>;

// Where a search sends subtrees that another process has asked for. Any worker may call it.
class WorkExporter {
 public:
  virtual ~WorkExporter() = default;
  bool wants_attention() const { return wants_attention_.load(std::memory_order_relaxed); }
  // The answer to that: says whether the worker has subtrees to spare, and returns whether to offer
  // them.
  virtual bool takes(bool has_spare, const Worker& worker) = 0;
  // Returns false if another worker has already answered the request.
  virtual bool offer(const Route& route) = 0;

 protected:
  std::atomic<bool> wants_attention_ = false;
};

// The gSpan search over patterns with at least one edge. The ancestors of the route's subtrees are
// not reported. The context, the reporter and the exporter must outlive the run.
TaskPtr make_search_task(const MiningContext& context, Reporter& reporter, Route route = {},
                         WorkExporter* exporter = nullptr);

}  // namespace lode::internal
