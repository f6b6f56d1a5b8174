#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "core/database/kernel.h"
#include "core/database/matcher.h"
#include "core/database/tuning.h"
#include "core/pattern/minimality.h"
#include "core/pattern/query.h"
#include "runtime/worker.h"

namespace lode {

// The buffers of one worker. Nothing in them outlives one step of the search.
struct alignas(128) Scratch {
  MinimalityTest minimality;
  Matcher matcher;
  Survey survey;
  Expansion expansion;
  std::vector<Extension> extensions;
  std::vector<std::uint32_t> numbers;
};

// What every step of one mining run works with.
struct Workbench {
  const EdgeTypes& types;
  std::span<const Shelf> shelves;
  const Query& query;
  const Tuning& tuning;
  Kernels kernels;
  mutable std::vector<Scratch> scratches;  // Each is touched by its own worker alone.

  Scratch& scratch(const Worker& worker) const { return scratches[worker.index()]; }
};

// Lets the pieces of a loop allocate from one arena. A lone piece does not pay for the lock.
class SharedArena {
 public:
  SharedArena(Arena& arena, std::size_t pieces) : arena_(&arena), shared_(pieces > 1) {}

  template <class T>
  std::span<T> allocate(std::size_t count) {
    if (!shared_) return arena_->allocate<T>(count);
    const std::lock_guard lock(mutex_);
    return arena_->allocate<T>(count);
  }

 private:
  Arena* arena_;
  bool shared_;
  std::mutex mutex_;
};

}  // namespace lode
