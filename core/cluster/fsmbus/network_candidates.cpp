// FSMBUS: every rank holds the whole network, so a candidate is evaluated on one rank without any
// communication. The candidates of a level are assigned by Sorted-Greedy: those with the largest
// estimated domains go first, each to the least loaded rank. Only the frequent ones are then sent
// to all ranks, with their domains, which their children start from.

#include <algorithm>
#include <functional>
#include <numeric>
#include <queue>

#include "core/cluster/miners.h"
#include "core/cluster/shared_levels.h"
#include "core/mining/phases.h"
#include "core/pattern/extensions.h"

namespace lode::internal {
namespace {

class CandidateSearch : public SharedLevels {
 public:
  using SharedLevels::SharedLevels;

 protected:
  // Only the estimates go to all ranks, and a candidate goes to the one that is to evaluate it.
  std::vector<NetworkCandidate> generate_candidates(std::size_t first, std::size_t count) override {
    const PhaseStats::Entry entry = measure(Phase::kPropose);
    Cluster& cluster = distributed_.cluster;
    const std::vector<NetworkCandidate> own = own_candidates(first, count);
    const std::vector<unsigned> ranks = assign_candidates(own);
    std::vector<Packer> outgoing(cluster.size());
    for (std::size_t i = 0; i < own.size(); ++i) pack_candidate(own[i], outgoing[ranks[i]]);
    std::vector<NetworkCandidate> assigned;
    for (const Bytes& bytes : cluster.exchange(take_all(outgoing))) {
      for (Unpacker message(bytes); !message.done();) assigned.push_back(unpack_candidate(message));
    }
    return assigned;
  }

  // Replaces this rank's candidates by the frequent ones of all ranks.
  SupportResults evaluate(std::vector<NetworkCandidate>& candidates) override {
    Cluster& cluster = distributed_.cluster;
    // Every rank lists the single edges itself.
    if (edges() == 1) {
      std::erase_if(candidates, [&](const NetworkCandidate& candidate) {
        return candidate.code[0].type % cluster.size() != cluster.rank();
      });
    }
    std::vector<Packer> frequent(candidates.size());
    {
      const PhaseStats::Entry entry = measure(Phase::kCount);
      for_each(candidates.size(), [&](std::size_t i, Worker& worker) {
        const Pattern pattern = pattern_of(candidates[i].code, job_.network.types);
        if (const auto result = evaluate_candidate(candidates[i], pattern, worker)) {
          pack_candidate(candidates[i], frequent[i]);
          pack_domains(result->domains, frequent[i] << result->support);
        }
      });
    }
    const PhaseStats::Entry entry = measure(Phase::kReduce);
    Bytes own = (Packer() << candidates.size()).take();
    for (Packer& message : frequent) own += message.take();
    LevelStats& level_stats = distributed_.phase_stats.level(edges());
    candidates.clear();
    SupportResults results;
    for (const Bytes& bytes : cluster.all_gather(std::move(own))) {
      Unpacker message(bytes);
      for (level_stats.candidates += message.wide(); !message.done(); ++level_stats.frequent) {
        candidates.push_back(unpack_candidate(message));
        results.emplace_back(SupportResult{message.wide(), unpack_domains(message)});
      }
    }
    return results;
  }

  bool lists_embeddings_of(std::size_t pattern) const override {
    return pattern % distributed_.cluster.size() == distributed_.cluster.rank();
  }

 private:
  // Estimates the work as the total size of the domains. An orbit's domain is no larger than the
  // smallest one that it inherits.
  std::uint64_t estimate(const NetworkCandidate& candidate) const {
    std::vector<std::uint64_t> sizes(candidate.orbit_of.size());
    for (const NetworkCandidate::Bound& bound : candidate.bounds) {
      const StoredDomain* const domain = below().domain(bound.domain);
      std::uint64_t& size = sizes[bound.orbit];
      if (domain != nullptr && (size == 0 || domain->count() < size)) size = domain->count();
    }
    return std::accumulate(sizes.begin(), sizes.end(), std::uint64_t{1});
  }

  // A collective. Returns the rank for each of this rank's candidates.
  std::vector<unsigned> assign_candidates(std::span<const NetworkCandidate> own) const {
    Cluster& cluster = distributed_.cluster;
    Packer estimates;
    for (const NetworkCandidate& candidate : own) estimates << estimate(candidate);
    const std::vector<Bytes> messages = cluster.all_gather(estimates.take());
    std::vector<std::pair<std::uint64_t, std::size_t>> by_size;
    std::size_t first_own = 0;
    for (unsigned rank = 0; rank < cluster.size(); ++rank) {
      if (rank == cluster.rank()) first_own = by_size.size();
      for (Unpacker message(messages[rank]); !message.done();) {
        by_size.emplace_back(message.wide(), by_size.size());
      }
    }
    std::ranges::sort(by_size, std::greater<>());

    using Load = std::pair<std::uint64_t, unsigned>;
    std::priority_queue<Load, std::vector<Load>, std::greater<>> lightest;
    for (unsigned rank = 0; rank < cluster.size(); ++rank) lightest.emplace(0, rank);
    std::vector<unsigned> ranks(own.size());
    for (const auto& [size, candidate] : by_size) {
      const auto [load, rank] = lightest.top();
      lightest.pop();
      lightest.emplace(load + size, rank);
      if (candidate - first_own < own.size()) ranks[candidate - first_own] = rank;
    }
    return ranks;
  }
};

}  // namespace

RunStats mine_network_by_candidates(const DistributedJob& job) {
  Reporter reporter(job.query, job.sink, job.progress, job.runtime);
  return run_miner(
      job.query, reporter,
      [&] {
        const PhaseStats::Entry entry(job.distributed.phase_stats, 0, Phase::kIndex);
        return index_whole_network(job.input.loaded.graphs, job.query, job.network_tuning,
                                   parallel_of(job.runtime));
      },
      [&](const Network& network) { report_label_counts(network, job.query, reporter); },
      [&](const Network& network) {
        return CandidateSearch(
                   {network, job.query, reporter, job.progress, job.runtime, job.network_tuning},
                   job.distributed)
            .run();
      });
}

}  // namespace lode::internal
