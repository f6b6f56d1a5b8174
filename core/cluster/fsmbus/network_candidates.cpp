// FSMBUS: every rank holds the network, and the candidates of a level are dealt out by
// Sorted-Greedy: the largest estimated domains first, each to the least loaded rank.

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
  Findings judge(std::span<const Proposal> proposals) override {
    const std::vector<std::size_t> own = deal(proposals);
    Findings findings(proposals.size());
    {
      const PhaseStats::Entry entry = book(Phase::kCount);
      for_each(own.size(), [&](std::size_t i, Worker& worker) {
        const Proposal& proposal = proposals[own[i]];
        findings[own[i]] =
            judge_alone(proposal, pattern_of(proposal.code, job_.network.types), worker);
      });
    }
    const PhaseStats::Entry entry = book(Phase::kReduce);
    Packer frequent;
    for (const std::size_t i : own) {
      if (findings[i]) pack_domains(findings[i]->domains, frequent << i << findings[i]->support);
    }
    std::vector<Bytes> messages = distributed_.cluster.all_gather(frequent.take());
    messages[distributed_.cluster.rank()].clear();
    for (const Bytes& bytes : messages) {
      for (Unpacker message(bytes); !message.done();) {
        std::optional<Finding>& finding = findings.at(message.wide());
        finding = {message.wide(), unpack_domains(message)};
      }
    }
    LevelStats& figures = distributed_.phase_stats.level(edges());
    figures.candidates += proposals.size();
    for (const auto& finding : findings) figures.frequent += finding ? 1 : 0;
    return findings;
  }

  bool lists_embeddings_of(std::size_t pattern) const override {
    return pattern % distributed_.cluster.size() == distributed_.cluster.rank();
  }

 private:
  // Each orbit's domain is at most the smallest that it inherits.
  std::uint64_t estimate(const Proposal& proposal) const {
    std::vector<std::uint64_t> sizes(proposal.orbit_of.size());
    for (const Proposal::Bound& bound : proposal.bounds) {
      const StoredDomain* const domain = below().domain(bound.domain);
      std::uint64_t& size = sizes[bound.orbit];
      if (domain != nullptr && (size == 0 || domain->count() < size)) size = domain->count();
    }
    return std::accumulate(sizes.begin(), sizes.end(), std::uint64_t{1});
  }

  // This rank's proposals, in their first order, which keeps relatives together in the cache.
  std::vector<std::size_t> deal(std::span<const Proposal> proposals) const {
    std::vector<std::pair<std::uint64_t, std::size_t>> by_size;
    for (const Proposal& proposal : proposals) {
      by_size.emplace_back(estimate(proposal), by_size.size());
    }
    std::ranges::sort(by_size, std::greater<>());

    using Load = std::pair<std::uint64_t, unsigned>;
    std::priority_queue<Load, std::vector<Load>, std::greater<>> lightest;
    for (unsigned rank = 0; rank < distributed_.cluster.size(); ++rank) lightest.emplace(0, rank);
    std::vector<std::size_t> own;
    for (const auto& [size, proposal] : by_size) {
      const auto [load, rank] = lightest.top();
      lightest.pop();
      lightest.emplace(load + size, rank);
      if (rank == distributed_.cluster.rank()) own.push_back(proposal);
    }
    std::ranges::sort(own);
    return own;
  }
};

}  // namespace

RunStats mine_network_by_candidates(const DistributedJob& job) {
  Reporter reporter(job.query, job.sink, job.progress, job.runtime.threads);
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
