#include "core/cluster/load/cluster_reducer.h"

#include <algorithm>

namespace lode::internal {
namespace {

void pack_tally(const TripleMap<EdgeTally>::Entry& entry, Packer& message) {
  const auto& [labels, tally] = entry;
  message << labels.from << labels.edge << labels.to << tally.edges << tally.graphs;
}

TripleMap<EdgeTally> sum_tallies(const std::vector<Bytes>& messages) {
  TripleMap<EdgeTally> sums;
  for (const Bytes& bytes : messages) {
    for (Unpacker message(bytes); !message.done();) {
      EdgeTally& sum = sums[{message.number(), message.number(), message.number()}];
      sum.edges += message.wide();
      sum.graphs += message.wide();
    }
  }
  return sums;
}

}  // namespace

void ClusterReducer::add_up(std::vector<std::uint64_t>& counts) const {
  if (!contributes_) std::ranges::fill(counts, 0);
  counts = cluster_.sum(std::move(counts));
}

// Each triple is summed on one rank, so that no rank receives every other's table.
void ClusterReducer::add_up(std::vector<Tally>& tallies,
                            const std::function<bool(const Tally&)>& is_wanted) const {
  std::vector<Packer> to_reducers(cluster_.size());
  for (const auto& entry : tallies) {
    const std::uint64_t hash =
        mix_bits(pack_pair(entry.first.from, entry.first.to)) + entry.first.edge;
    if (contributes_) pack_tally(entry, to_reducers[hash % cluster_.size()]);
  }
  const TripleMap<EdgeTally> reduced = sum_tallies(cluster_.exchange(take_all(to_reducers)));
  Packer sums;
  for (const auto& entry : reduced.entries()) {
    if (is_wanted(entry)) pack_tally(entry, sums);
  }
  const TripleMap<EdgeTally> wanted = sum_tallies(cluster_.all_gather(sums.take()));
  tallies.assign(wanted.entries().begin(), wanted.entries().end());
}

}  // namespace lode::internal
