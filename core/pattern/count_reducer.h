#pragma once

#include <cstdint>
#include <functional>
#include <vector>
#include "core/pattern/triple_map.h"

namespace lode::internal {

struct EdgeTally {
  std::uint64_t edges = 0;
  std::uint64_t graphs = 0;
};

// Turns counts over a part of an input into counts over the whole, so that every part gets the same
// edge types. The base class is for a process that holds the whole input, and does nothing.
class CountReducer {
 public:
  using Tally = TripleMap<EdgeTally>::Entry;

  virtual ~CountReducer() = default;
  virtual bool has_other_parts() const { return false; }
  virtual void add_up(std::vector<std::uint64_t>& /*counts*/) const {}
  // Leaves the sums that are wanted. It is called only if there are other parts.
  virtual void add_up(std::vector<Tally>& /*tallies*/,
                      const std::function<bool(const Tally&)>& /*is_wanted*/) const {}
};

}  // namespace lode::internal
