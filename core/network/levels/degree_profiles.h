#pragma once

#include <cstdint>
#include <unordered_set>

#include "core/pattern/pattern.h"

namespace lode::internal {

// A set of patterns, each known only by a hash of the edge types at each of its vertices. That
// needs no canonical form, so it is a cheap way to find that a sub-pattern is missing.
class DegreeProfiles {
 public:
  void add(const Pattern& pattern);

  // False only if some connected sub-pattern with one edge less was never added. The pattern needs
  // at least two edges.
  bool may_hold_parts_of(const Pattern& pattern) const;

 private:
  std::unordered_set<std::uint64_t> profiles_;
};

}  // namespace lode::internal
