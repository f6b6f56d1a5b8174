#pragma once

#include <cstdint>
#include <vector>

#include "core/network/index/network.h"
#include "core/network/levels/degree_profiles.h"
#include "core/network/levels/level.h"
#include "core/pattern/query.h"
#include "runtime/scheduler/worker.h"

namespace lode::internal {

// A pattern that may be frequent: its code is minimal, and each connected sub-pattern is frequent.
struct NetworkCandidate {
  // An image in the orbit is an image in a sub-pattern too, and so lies in this domain.
  struct Bound {
    std::uint32_t orbit;
    DomainId domain;

    bool operator==(const Bound&) const = default;
  };

  std::vector<CodeEdge> code;
  std::vector<std::uint32_t> orbit_of;
  std::vector<Bound> bounds;
};

// A set of all its label's vertices for each orbit.
std::vector<VertexSet> full_domains(const Pattern& pattern, std::span<const std::uint32_t> orbit_of,
                                    const Network& network, Arena& arena);
// The same, cut down to the domains of the sub-patterns in `level`.
std::vector<VertexSet> inherited_domains(const NetworkCandidate& candidate, const Pattern& pattern,
                                         const Level& level, const Network& network, Arena& arena);
// False for a single edge, and if memory was too short to keep a sub-pattern's domains.
bool inherits_all_domains(const NetworkCandidate& candidate, const Level& level);

// One for each frequent edge type.
std::vector<NetworkCandidate> single_edge_candidates(const Network& network, const Query& query);

// The candidates whose code is the parent's code and one more edge. Each pattern has just one such
// parent, so no candidate is generated twice.
std::vector<NetworkCandidate> child_candidates(std::size_t parent, const Level& level,
                                               const Network& network, const Query& query,
                                               const Worker& worker);

// For a level that holds patterns of any size, each after all its parts: the candidates whose
// connected sub-patterns are all there, with `last` as the last of them. `profiles` must hold the
// level's patterns.
std::vector<NetworkCandidate> completed_candidates(std::size_t last, const Level& level,
                                                   const DegreeProfiles& profiles,
                                                   const Network& network, const Query& query,
                                                   const Worker& worker);

}  // namespace lode::internal
