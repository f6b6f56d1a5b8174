#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "core/pattern/embeddings.h"
#include "core/pattern/fisher_test.h"
#include "core/pattern/pattern.h"

namespace lode::internal {

// Valid only during the call that it is passed to.
struct FoundPattern {
  const Pattern& pattern;
  std::uint64_t support;
  std::span<const GraphId> graphs;  // Ascending. Empty unless occurrences were asked for.
  bool exact = true;                // Otherwise the support is a lower bound.
  std::span<const std::uint32_t> embeddings = {};  // As in Embeddings.
  // If the query has classes, a search gives this, or the graphs. Where it need not tell the sides
  // apart, all holders count as others.
  ClassCounts classes = {};
};

// Where a miner sends its patterns. Each worker writes to a lane of its own, so a sink needs to
// lock only when a lane hands over what it has gathered. A lane marks its waits and its use of
// what is shared with TimedStep.
class PatternSink {
 public:
  class Lane {
   public:
    virtual ~Lane() = default;
    // True if it is time to flush.
    virtual bool add(const FoundPattern& found) = 0;
    // Whether the lane holds patterns that it has not passed on. Some kinds of lane never do.
    virtual bool needs_flush() const { return false; }
    // Passes on what the lane holds. It is called only if that is needed, on any thread, and also
    // before the miner drops the lane.
    virtual void flush() {}
  };

  virtual ~PatternSink() = default;
  // May be called from several threads at once.
  virtual std::unique_ptr<Lane> open_lane() = 0;
};

}  // namespace lode::internal
