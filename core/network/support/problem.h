#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <algorithm>
#include "core/network/index/network.h"
#include "core/network/tuning.h"
#include "core/pattern/pattern.h"

namespace lode::internal {

// One pattern whose images are to be found. The caller says which vertices share a domain and what
// the domains start from, so the same code can work on a whole network or on a part of one.
struct Problem {
  const Network& network;
  const Pattern& pattern;
  // By vertex. Vertices may share an orbit only if an automorphism maps one to the other. Orbits
  // are numbered in order of their first vertices.
  std::span<const std::uint32_t> orbit_of;
  // By orbit: every image, and maybe more. They shrink as the work goes on, and must not tell the
  // network's twins apart.
  std::span<const VertexSet> domains;
  // The work is given up when a domain gets smaller than this.
  std::uint64_t min_support;
  const NetworkTuning& tuning;
  // Whether the domains start as the intersection of those of all connected sub-patterns. This is
  // only a hint that saves filtering.
  bool is_inherited = false;

  // The number of steps that a witness search may take in this round.
  std::uint64_t budget(unsigned round) const {
    constexpr std::uint64_t kGrowth = 4;
    std::uint64_t steps = tuning.first_budget * pattern.vertex_count();
    for (unsigned i = 0; i < round; ++i) {
      steps = std::min(steps, UINT64_MAX / 2 / kGrowth) * kGrowth + 1;
    }
    return steps;
  }

  std::vector<VertexId> first_vertices() const {
    std::vector<VertexId> firsts;
    firsts.reserve(orbit_of.size());
    for (VertexId vertex = 0; vertex < orbit_of.size(); ++vertex) {
      if (orbit_of[vertex] == firsts.size()) firsts.push_back(vertex);
    }
    return firsts;
  }
};

}  // namespace lode::internal
