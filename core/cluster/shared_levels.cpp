#include "core/cluster/shared_levels.h"

namespace lode::internal {

std::vector<NetworkCandidate> SharedLevels::own_candidates(std::size_t first, std::size_t count) {
  const Cluster& cluster = distributed_.cluster;
  std::vector<std::size_t> parents;
  for (std::size_t i = cluster.rank(); i < count; i += cluster.size()) parents.push_back(first + i);
  std::vector<NetworkCandidate> candidates;
  for (std::vector<NetworkCandidate>& family : candidates_by_parent(parents)) {
    std::ranges::move(family, std::back_inserter(candidates));
  }
  return candidates;
}

void SharedLevels::pack_candidate(const NetworkCandidate& candidate, Packer& message) {
  message.raw<CodeEdge>(candidate.code);
  message.raw<std::uint32_t>(candidate.orbit_of);
  message.raw<NetworkCandidate::Bound>(candidate.bounds);
}

NetworkCandidate SharedLevels::unpack_candidate(Unpacker& message) {
  NetworkCandidate candidate;
  message.raw(candidate.code);
  message.raw(candidate.orbit_of);
  message.raw(candidate.bounds);
  return candidate;
}

void SharedLevels::pack_domains(std::span<const StoredDomain> domains, Packer& message) {
  message << domains.size();
  for (const StoredDomain& domain : domains) domain.pack(message);
}

std::vector<StoredDomain> SharedLevels::unpack_domains(Unpacker& message) {
  std::vector<StoredDomain> domains;
  for (std::size_t left = message.length(); left > 0; --left) domains.emplace_back(message);
  return domains;
}

}  // namespace lode::internal
