#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>

#include "core/pattern/embeddings.h"
#include "core/pattern/pattern.h"

namespace lode::internal {

// Valid only during the call that it is passed to.
struct FoundPattern {
  const Pattern& pattern;
  std::uint64_t support;
  std::span<const GraphId> graphs;  // Ascending. Empty unless occurrences were asked for.
  bool exact = true;                // Otherwise the support is a lower bound.
  std::span<const std::uint32_t> embeddings = {};  // As in Embeddings.
};

// Where a miner sends its patterns. Each worker writes to a lane of its own, so a sink needs to
// lock only when a lane hands over what it has gathered.
class PatternSink {
 public:
  // A lane calls this to use what all lanes share. It runs `wait`, which must acquire the shared
  // resource, and then `work`, which uses it. The miner supplies it, in order to time the two.
  using Action = std::function<void()>;
  using Exclusively = std::function<void(const Action& wait, const Action& work)>;

  class Lane {
   public:
    virtual ~Lane() = default;
    // True if it is time to flush.
    virtual bool add(const FoundPattern& found) = 0;
    // Passes on whatever the lane holds. The miner also calls it before it drops the lane.
    virtual void flush(const Exclusively& exclusively) = 0;
  };

  virtual ~PatternSink() = default;
  // May be called from several threads at once.
  virtual std::unique_ptr<Lane> open_lane() = 0;
};

}  // namespace lode::internal
