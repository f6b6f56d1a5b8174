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
  std::vector<NetworkCandidate> generate_candidates(std::size_t first, std::size_t count) override;
  bool defers_reports() const override { return true; }
  void join_embeddings(std::vector<Embeddings>& lists) override {
    join_at_root(lists, distributed_.cluster);
  }

  PhaseStats::Entry measure(Phase phase) const {
    return {distributed_.phase_stats, edges(), phase};
  }

  static void pack_domains(std::span<const StoredDomain> domains, Packer& message);
  static std::vector<StoredDomain> unpack_domains(Unpacker& message);

  DistributedContext distributed_;
};

}  // namespace lode::internal
