#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "core/pattern/pattern.h"

namespace lode {

// Valid only during the call that it is passed to.
struct FoundPattern {
  const Pattern& pattern;
  std::uint64_t support;
  std::span<const GraphId> graphs;  // Ascending. Empty unless occurrences were asked for.
};

// Where a miner sends its patterns. Each worker writes to a lane of its own, so a sink needs to
// lock only when a lane hands over what it has gathered.
class PatternSink {
 public:
  class Lane {
   public:
    virtual ~Lane() = default;
    virtual void write(const FoundPattern& found) = 0;
    // Passes on whatever the lane holds. The miner calls it before it drops the lane.
    virtual void flush() = 0;
  };

  virtual ~PatternSink() = default;
  // May be called from several threads at once.
  virtual std::unique_ptr<Lane> open_lane() = 0;
};

}  // namespace lode
