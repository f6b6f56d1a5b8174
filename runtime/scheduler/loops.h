// Data-parallel loops on a run's threads, for the work around the searches: loading, indexing and
// writing. They do not nest. Of several failures, the one that concerns the earliest item is
// thrown.
#pragma once

#include <cstddef>
#include <functional>

#include "runtime/scheduler/thread_pool.h"
#include "runtime/simulation/trace.h"

namespace lode::internal {

struct LoopRunner {
  using Step = std::function<void(std::size_t)>;
  using Source = std::function<bool(std::size_t)>;

  unsigned threads;
  ThreadPool* pool;  // Null for threads that live for one loop.
  Trace* trace;      // If set, each loop is added to it.

  // Items start in ascending order, so one may wait for an earlier one.
  void for_each(std::size_t count, const Step& body) const;

  // A pipeline passes items through three stages. The caller keeps the items, in pipeline_slots()
  // slots, and each stage is told the slot. `produce` (false at the end) and `consume` see the
  // items one at a time and in order; `transform` runs in parallel.
  void pipeline(const Source& produce, const Step& transform, const Step& consume) const;
};

// The most items that are under way at once.
constexpr std::size_t pipeline_slots(unsigned threads) {
  return threads == 1 ? 1 : std::size_t{2} * threads;
}

}  // namespace lode::internal
