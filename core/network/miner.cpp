#include "core/network/miner.h"

#include <algorithm>
#include <mutex>

#include "core/mining/phases.h"
#include "core/network/proposals.h"
#include "core/network/support.h"
#include "runtime/each_item.h"

namespace lode {
namespace {

// Goes by levels, because a pattern is judged from all of its sub-patterns. Two are held at a time.
class LevelSearch {
 public:
  LevelSearch(const Network& network, const Query& query, Reporter& reporter, Progress& progress,
              const RuntimeOptions& runtime, const NetworkTuning& tuning)
      : network_(network),
        query_(query),
        reporter_(reporter),
        progress_(progress),
        runtime_(runtime),
        tuning_(tuning) {}

  RunStats run() {
    progress_.edges_reached = 1;
    judge_all(propose_single_edges(network_, query_));
    while (stats_.complete && next_.size() > 0 && progress_.edges_reached < query_.max_edges) {
      const Level level = std::exchange(next_, {});
      ++progress_.edges_reached;
      for (std::size_t first = 0; first < level.size() && stats_.complete;
           first += tuning_.parents_per_batch) {
        judge_all(
            propose_batch(level, first, std::min(tuning_.parents_per_batch, level.size() - first)));
      }
    }
    return stats_;
  }

 private:
  std::vector<Proposal> propose_batch(const Level& level, std::size_t first, std::size_t count) {
    std::vector<std::vector<Proposal>> families(count);
    const auto propose = [&](std::size_t i, Worker& worker) {
      families[i] = propose_children(level[first + i], level, network_, query_, worker);
    };
    stats_.append(run_each_item(count, propose, runtime_));
    std::vector<Proposal> proposals;
    for (std::vector<Proposal>& family : families) {
      std::ranges::move(family, std::back_inserter(proposals));
    }
    return proposals;
  }

  void judge_all(const std::vector<Proposal>& proposals) {
    progress_.candidates_left = proposals.size();
    const auto judge_one = [&](std::size_t i, Worker& worker) {
      judge(proposals[i], worker);
      progress_.candidates_left.fetch_sub(1, std::memory_order_relaxed);
    };
    stats_.append(run_each_item(proposals.size(), judge_one, runtime_));
    // The next level may take far longer than all before it.
    reporter_.flush();
  }

  void judge(const Proposal& proposal, Worker& worker) {
    const Pattern pattern = pattern_of(proposal.code, network_.types);
    std::vector<MemberSet> domains;
    for (VertexId vertex = 0; vertex < pattern.vertex_count(); ++vertex) {
      if (proposal.orbit_of[vertex] < domains.size()) continue;
      domains.emplace_back(network_.members[pattern.label(vertex)], true, worker.arena());
    }
    for (const Proposal::Bound& bound : proposal.bounds) {
      bound.domain->restrict(domains[bound.orbit]);
    }
    const Problem problem{network_,           pattern, proposal.orbit_of, domains,
                          query_.min_support, tuning_};
    const auto support =
        find_support(problem, query_.lower_bounds ? query_.min_support : UINT64_MAX, worker);
    if (!support) return;
    reporter_.report(worker, {pattern, *support, {}, !query_.lower_bounds});
    if (pattern.edge_count() >= query_.max_edges) return;
    FrequentPattern frequent{proposal.code, proposal.orbit_of, {domains.begin(), domains.end()}};
    const std::lock_guard lock(mutex_);
    next_.add(std::move(frequent));
  }

  const Network& network_;
  const Query& query_;
  Reporter& reporter_;
  Progress& progress_;
  const RuntimeOptions& runtime_;
  const NetworkTuning& tuning_;
  RunStats stats_;
  std::mutex mutex_;
  Level next_;
};

void report_label_counts(const Network& network, const Query& query, Reporter& reporter) {
  for (LabelId label = 0; label < network.members.size(); ++label) {
    if (network.members[label] < query.min_support) continue;
    reporter.report({Pattern(network.types, label), network.members[label], {}});
  }
}

}  // namespace

MiningRun mine_network(const GraphSet& graphs, const Query& query, PatternSink* sink,
                       Progress& progress, const RuntimeOptions& runtime,
                       const NetworkTuning& tuning) {
  Reporter reporter(query, sink, progress, runtime.threads);
  return run_miner(
      query, reporter,
      [&] { return index_network(graphs, query.min_support, tuning, parallel_of(runtime)); },
      [&](const Network& network) { report_label_counts(network, query, reporter); },
      [&](const Network& network) {
        return LevelSearch(network, query, reporter, progress, runtime, tuning).run();
      });
}

}  // namespace lode
