#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/cluster/distributed_context.h"
#include "core/cluster/gather.h"
#include "core/network/levels/level_search.h"

namespace lode::internal {

// A level-wise search in which every rank knows every frequent pattern. The ranks divide candidate
// generation among them, and exchange the results.
class SharedLevels : public LevelSearch {
 public:
  SharedLevels(const NetworkJob& job, const DistributedContext& distributed)
      : LevelSearch(job), distributed_(distributed) {}

 protected:
  bool defers_reports() const override { return true; }
  void join_embeddings(std::vector<Embeddings>& lists) override {
    join_at_root(lists, distributed_.cluster);
  }

  PhaseStats::Entry measure(Phase phase) const {
    return {distributed_.phase_stats, edges(), phase};
  }

  // This rank's share of what generate_candidates() would return in one process.
  std::vector<NetworkCandidate> own_candidates(std::size_t first, std::size_t count);

  static void pack_candidate(const NetworkCandidate& candidate, Packer& message);
  static NetworkCandidate unpack_candidate(Unpacker& message);
  static void pack_domains(std::span<const StoredDomain> domains, Packer& message);
  static std::vector<StoredDomain> unpack_domains(Unpacker& message);

  DistributedContext distributed_;
};

}  // namespace lode::internal
