#include "core/cluster/shared_levels.h"

#include "core/cluster/pattern_wire.h"

namespace lode::internal {
namespace {

void pack_candidate(const NetworkCandidate& candidate, Packer& message) {
  pack_edge(candidate.code.back(), message);
  message.list(candidate.orbit_of);
  message << candidate.bounds.size();
  for (const NetworkCandidate::Bound& bound : candidate.bounds) {
    message << bound.orbit << bound.domain.pattern << bound.domain.orbit;
  }
}

NetworkCandidate unpack_candidate(const FrequentPattern& parent, Unpacker& message) {
  NetworkCandidate candidate{parent.code, {}, {}};
  candidate.code.push_back(unpack_edge(message));
  message.list(candidate.orbit_of);
  candidate.bounds.resize(message.length());
  for (NetworkCandidate::Bound& bound : candidate.bounds) {
    bound = {message.number(), {message.number(), message.number()}};
  }
  return candidate;
}

}  // namespace

std::vector<NetworkCandidate> SharedLevels::generate_candidates(std::size_t first,
                                                                std::size_t count) {
  const PhaseStats::Entry entry = measure(Phase::kPropose);
  Cluster& cluster = distributed_.cluster;
  std::vector<std::size_t> parents;
  for (std::size_t i = cluster.rank(); i < count; i += cluster.size()) parents.push_back(first + i);
  Packer own;
  for (const std::vector<NetworkCandidate>& family : candidates_by_parent(parents)) {
    own << family.size();
    for (const NetworkCandidate& candidate : family) pack_candidate(candidate, own);
  }

  const std::vector<Bytes> messages = cluster.all_gather(own.take());
  std::vector<Unpacker> readers(messages.begin(), messages.end());
  std::vector<NetworkCandidate> candidates;
  for (std::size_t i = 0; i < count; ++i) {
    Unpacker& message = readers[i % cluster.size()];
    for (std::size_t left = message.length(); left > 0; --left) {
      candidates.push_back(unpack_candidate(below()[first + i], message));
    }
  }
  return candidates;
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
