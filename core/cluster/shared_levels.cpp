#include "core/cluster/shared_levels.h"

#include "core/cluster/pattern_wire.h"

namespace lode::internal {
namespace {

void pack_proposal(const Proposal& proposal, Packer& message) {
  pack_edge(proposal.code.back(), message);
  message.list(proposal.orbit_of);
  message << proposal.bounds.size();
  for (const Proposal::Bound& bound : proposal.bounds) {
    message << bound.orbit << bound.domain.pattern << bound.domain.orbit;
  }
}

Proposal unpack_proposal(const FrequentPattern& parent, Unpacker& message) {
  Proposal proposal{parent.code, {}, {}};
  proposal.code.push_back(unpack_edge(message));
  message.list(proposal.orbit_of);
  proposal.bounds.resize(message.length());
  for (Proposal::Bound& bound : proposal.bounds) {
    bound = {message.number(), {message.number(), message.number()}};
  }
  return proposal;
}

}  // namespace

std::vector<Proposal> SharedLevels::propose(std::size_t first, std::size_t count) {
  const PhaseStats::Entry entry = book(Phase::kPropose);
  Cluster& cluster = distributed_.cluster;
  std::vector<std::size_t> parents;
  for (std::size_t i = cluster.rank(); i < count; i += cluster.size()) parents.push_back(first + i);
  Packer own;
  for (const std::vector<Proposal>& family : propose_families(parents)) {
    own << family.size();
    for (const Proposal& proposal : family) pack_proposal(proposal, own);
  }

  const std::vector<Bytes> messages = cluster.all_gather(own.take());
  std::vector<Unpacker> readers(messages.begin(), messages.end());
  std::vector<Proposal> proposals;
  for (std::size_t i = 0; i < count; ++i) {
    Unpacker& message = readers[i % cluster.size()];
    for (std::size_t left = message.length(); left > 0; --left) {
      proposals.push_back(unpack_proposal(below()[first + i], message));
    }
  }
  return proposals;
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
