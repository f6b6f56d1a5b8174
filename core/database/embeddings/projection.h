#pragma once

#include <memory>
#include <span>

#include "core/database/embeddings/rows.h"
#include "core/database/tuning.h"

namespace lode::internal {

// A compact copy of the components in which one pattern's rows lie. A rare pattern's graphs are
// scattered over their store, and its whole subtree would pay a cache and a page-table miss for
// each of them in each pass. The copy is read-only, and shared by the tasks of that subtree.
struct Projection {
  struct Copy {
    RawVector<StoredVertex> vertices;
    RawVector<Run> runs;
    RawVector<std::uint64_t> target_words;
    Adjacency adjacency;
  };

  std::vector<std::unique_ptr<Copy>> copies;  // One for each store that was worth it.
  std::shared_ptr<const Projection> earlier;  // The other stores may still be read from this.
};

// Moves bit-set segments onto copies where that pays, and returns what must live as long as they
// and their descendants do. `current` is what the segments rely on now, and may be null.
std::shared_ptr<const Projection> project(std::span<Segment> segments, const DatabaseTuning& tuning,
                                          const std::shared_ptr<const Projection>& current);

}  // namespace lode::internal
