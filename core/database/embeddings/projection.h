#pragma once

#include <memory>
#include <span>

#include "core/database/embeddings/rows.h"
#include "core/database/tuning.h"
#include "runtime/scheduler/worker.h"

namespace lode::internal {

// A compact copy of the components in which one pattern's rows lie, like a projected database. A
// rare pattern's graphs are scattered over their store, so every pass in its subtree would pay a
// cache miss and a TLB miss for each. The copy is read-only, and the subtree's tasks share it.
struct Projection {
  struct Copy {
    RawVector<StoredVertex> vertices;
    RawVector<NeighbourSlots> slots;
    RawVector<std::uint32_t> ordinals;
    RawVector<std::uint64_t> target_words;
    Adjacency adjacency;
  };

  std::vector<std::unique_ptr<Copy>> copies;  // One for each segment that was worth it.
  std::shared_ptr<const Projection> earlier;  // The other segments may still be read from this.
};

// Points bit-set segments at compact copies, where that pays. The result must be kept as long as
// the segments or their descendants are in use. `current` is the projection that they use now, and
// may be null.
std::shared_ptr<const Projection> project(std::span<Segment> segments, const DatabaseTuning& tuning,
                                          Worker& worker,
                                          const std::shared_ptr<const Projection>& current);

}  // namespace lode::internal
