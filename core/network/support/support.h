#pragma once

#include <algorithm>
#include <optional>
#include "core/network/support/problem.h"
#include "runtime/scheduler/worker.h"

namespace lode::internal {

// The pattern's minimum-image support, or `enough` if that is less. Empty if it is below
// problem.min_support. Idle workers help.
std::optional<std::uint64_t> find_support(const Problem& problem, std::uint64_t enough,
                                          Worker& worker);

// The support lies between the fewest confirmed images of any orbit and its fewest possible ones.
struct SupportBounds {
  explicit SupportBounds(std::uint64_t enough) : upper(enough) {}

  void add_orbit(std::uint64_t confirmed, std::uint64_t possible) {
    lower = std::min(lower, confirmed);
    upper = std::min(upper, possible);
  }
  bool have_met() const { return lower >= upper; }

  std::uint64_t lower = UINT64_MAX;
  std::uint64_t upper;
};

// What is known of one orbit in the whole network, of which the problem's may be a part.
struct OrbitBounds {
  LocalVertex owned;    // Images below this raise `confirmed`.
  LocalVertex counted;  // Vertices below this are searched, and lower `possible` if refuted.
  std::uint64_t confirmed;
  std::uint64_t possible;
  // Each result in this part is taken to stand for this many in all parts together. With 0, the
  // bounds never move, so every vertex is searched.
  double extrapolation = 1;
};

// Searches once for each undecided vertex of each domain, until the bounds decide the support.
// Confirmed images go into `images`, and refuted vertices leave the domains. Returns true if a
// search used up its budget, which grows with `round`.
bool search_images(const Problem& problem, std::span<const VertexSet> images,
                   std::span<const OrbitBounds> orbit_bounds, std::uint64_t enough, unsigned round,
                   Worker& worker);

}  // namespace lode::internal
