#pragma once

#include <cstdint>
#include <stop_token>

#include <array>
#include "runtime/memory/pressure.h"
#include "runtime/scheduler/split_policy.h"

namespace lode::internal {

class ThreadPool;
struct Trace;

enum class QueueModel { kDistributed, kGlobal, kHierarchical, kTbb };
// By QueueModel: what users call them.
inline constexpr std::array kQueueModelNames = {"distributed", "global", "hierarchical", "tbb"};

// Which task a worker takes from a queue that it pushes to. A thief always takes the oldest.
enum class QueueOrder { kLifo, kFifo };

// The choices that change the speed of a run and never its answer.
struct Scheduling {
  QueueModel queue = QueueModel::kDistributed;
  QueueOrder order = QueueOrder::kLifo;
  SplitPolicy split;
};

struct RuntimeOptions {
  unsigned threads = 1;
  std::stop_token stop;
  Scheduling scheduling;
  bool pin = false;          // Binds each worker to one hardware thread for the run.
  unsigned first_place = 0;  // Of the first pinned worker, where ranks share their cores.
  Trace* trace = nullptr;    // If set, the run's search tree is added to it.
  // Made from these same options. Without one, each step starts threads of its own.
  ThreadPool* pool = nullptr;
  MemoryPressure* memory_pressure = nullptr;

  // Whether work should trade speed for memory just now.
  bool is_short_of_memory() const {
    return memory_pressure != nullptr && memory_pressure->should_save();
  }
};

}  // namespace lode::internal
