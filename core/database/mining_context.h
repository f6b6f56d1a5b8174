#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "core/database/embeddings/slot_kernel.h"
#include "core/database/match/matcher.h"
#include "core/database/tuning.h"
#include "core/pattern/fragment.h"
#include "core/pattern/minimality.h"
#include "core/pattern/query.h"
#include "runtime/options.h"
#include "runtime/scheduler/worker.h"

namespace lode::internal {

// The buffers of one worker. No result depends on what they hold from an earlier step.
struct alignas(128) Scratch {
  MinimalityTest minimality;
  Matcher matcher;
  SlotKernel slot_kernel;
  NeighbourScan scan;
  Expansion expansion;
  std::vector<Extension> extensions;
  std::vector<CodeEdge> edges;
  std::vector<CodeEdge> subsuming_edges;  // See is_subsumed().
  std::vector<std::uint32_t> numbers;
};

// What every step of one mining run works with.
struct MiningContext {
  const EdgeTypes& types;
  std::span<const GraphStore> stores;
  const Query& query;
  const DatabaseTuning& tuning;
  Kernels kernels;
  mutable std::vector<Scratch> scratches;  // Each is touched by its own worker alone.
  // If set, bit-set rows keep the image of every pattern vertex, from the last to the first, so
  // that an extension at any vertex can be counted.
  bool keeps_whole_rows = false;
  RuntimeOptions runtime;
  // No wanted pattern has a code that starts with a higher type.
  TypeId highest_start =
      query.containing != nullptr ? query.containing->highest_start(types) : kNoType;

  // Whether a pattern needs its own rows to be reported. Otherwise its parent's hits are enough.
  bool reports_from_rows() const {
    return query.selection != Selection::kAll || query.embeddings > 0;
  }

  Scratch& scratch(const Worker& worker) const { return scratches[worker.index()]; }
};

// Loops over the pieces of one pattern's work, which all allocate from one arena. Other workers may
// help only if the pattern has enough rows to pay for the scheduling and for locking the arena.
class Pieces {
 public:
  Pieces(Worker& worker, Arena& arena, const DatabaseTuning& tuning, std::uint64_t rows)
      : worker_(&worker), arena_(&arena), shared_(rows > std::uint64_t{2} * tuning.segment_rows) {}

  template <class Body>
  void for_each(std::size_t count, const Body& body) {
    if (shared_) {
      worker_->for_each(count, body);
    } else {
      for (std::size_t i = 0; i < count; ++i) body(i, *worker_);
    }
  }

  template <class T>
  std::span<T> allocate(std::size_t count) {
    if (!shared_) return arena_->allocate<T>(count);
    const std::lock_guard lock(mutex_);
    return arena_->allocate<T>(count);
  }

 private:
  Worker* worker_;
  Arena* arena_;
  bool shared_;
  std::mutex mutex_;
};

}  // namespace lode::internal
