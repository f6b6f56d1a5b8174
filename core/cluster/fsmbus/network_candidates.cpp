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
  SupportResults evaluate(std::span<const NetworkCandidate> candidates) override {
    const std::vector<std::size_t> own = assign_candidates(candidates);
    SupportResults results(candidates.size());
    {
      const PhaseStats::Entry entry = measure(Phase::kCount);
      for_each(own.size(), [&](std::size_t i, Worker& worker) {
        const NetworkCandidate& candidate = candidates[own[i]];
        results[own[i]] =
            evaluate_candidate(candidate, pattern_of(candidate.code, job_.network.types), worker);
      });
    }
    const PhaseStats::Entry entry = measure(Phase::kReduce);
    Packer frequent;
    for (const std::size_t i : own) {
      if (results[i]) pack_domains(results[i]->domains, frequent << i << results[i]->support);
    }
    std::vector<Bytes> messages = distributed_.cluster.all_gather(frequent.take());
    messages[distributed_.cluster.rank()].clear();
    for (const Bytes& bytes : messages) {
      for (Unpacker message(bytes); !message.done();) {
        std::optional<SupportResult>& result = results.at(message.wide());
        result = {message.wide(), unpack_domains(message)};
      }
    }
    LevelStats& level_stats = distributed_.phase_stats.level(edges());
    level_stats.candidates += candidates.size();
    for (const auto& result : results) level_stats.frequent += result ? 1 : 0;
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

  // Returns this rank's candidates in their original order. Siblings read the same data, so keeping
  // them together helps the cache.
  std::vector<std::size_t> assign_candidates(std::span<const NetworkCandidate> candidates) const {
    std::vector<std::pair<std::uint64_t, std::size_t>> by_size;
    for (const NetworkCandidate& candidate : candidates) {
      by_size.emplace_back(estimate(candidate), by_size.size());
    }
    std::ranges::sort(by_size, std::greater<>());

    using Load = std::pair<std::uint64_t, unsigned>;
    std::priority_queue<Load, std::vector<Load>, std::greater<>> lightest;
    for (unsigned rank = 0; rank < distributed_.cluster.size(); ++rank) lightest.emplace(0, rank);
    std::vector<std::size_t> own;
    for (const auto& [size, candidate] : by_size) {
      const auto [load, rank] = lightest.top();
      lightest.pop();
      lightest.emplace(load + size, rank);
      if (rank == distributed_.cluster.rank()) own.push_back(candidate);
    }
    std::ranges::sort(own);
    return own;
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
