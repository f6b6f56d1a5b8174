#include "core/network/level_search.h"

#include <algorithm>
#include <numeric>
#include "core/network/support.h"
#include "runtime/each_item.h"

namespace lode {

RunStats LevelSearch::run() try {
  edges_ = resume(below_);
  while (edges_ < job_.query.max_edges && (edges_ == 0 || below_.size() > 0)) {
    job_.progress.edges_reached = ++edges_;
    Level level = find_level();
    if (holds_back()) publish(level, edges_);
    below_ = std::move(level);
    if (edges_ < job_.query.max_edges) prepare_children();
  }
  return stats_;
} catch (const Cancelled&) {
  stats_.complete = false;
  return stats_;
}

Level LevelSearch::find_level() {
  Level level;
  if (edges_ == 1) settle(propose_single_edges(job_.network, job_.query), level);
  const std::size_t batch = job_.tuning.parents_per_batch;
  for (std::size_t first = 0; first < below_.size(); first += batch) {
    settle(propose(first, std::min(batch, below_.size() - first)), level);
  }
  return level;
}

void LevelSearch::publish(const Level& level, std::uint32_t /*level_edges*/) {
  for_each(level.size(), [&](std::size_t i, Worker& worker) {
    job_.reporter.report(worker,
                         found(pattern_of(level[i].code, job_.network.types), level[i].support));
  });
  job_.reporter.flush();
}

void LevelSearch::settle(std::vector<Proposal> proposals, Level& level) {
  job_.progress.candidates_left = proposals.size();
  Findings findings = judge(proposals);
  // The next batch may take far longer than all before it.
  job_.reporter.flush();
  for (std::size_t i = 0; i < proposals.size(); ++i) {
    if (!findings[i] || !(may_grow(proposals[i]) || holds_back())) continue;
    level.add({std::move(proposals[i].code), std::move(proposals[i].orbit_of),
               std::move(findings[i]->domains), findings[i]->support});
  }
}

void LevelSearch::for_each(std::size_t count,
                           const std::function<void(std::size_t, Worker&)>& body) {
  stats_.append(run_each_item(count, body, job_.runtime));
  if (!stats_.complete) throw Cancelled();
}

std::vector<std::vector<Proposal>> LevelSearch::propose_families(
    std::span<const std::size_t> parents) {
  std::vector<std::vector<Proposal>> families(parents.size());
  for_each(parents.size(), [&](std::size_t i, Worker& worker) {
    families[i] = propose_children(parents[i], below_, job_.network, job_.query, worker);
  });
  return families;
}

std::vector<Proposal> LevelSearch::propose(std::size_t first, std::size_t count) {
  std::vector<std::size_t> parents(count);
  std::iota(parents.begin(), parents.end(), first);
  std::vector<Proposal> proposals;
  for (std::vector<Proposal>& family : propose_families(parents)) {
    std::ranges::move(family, std::back_inserter(proposals));
  }
  return proposals;
}

Findings LevelSearch::judge(std::span<const Proposal> proposals) {
  Findings findings(proposals.size());
  for_each(proposals.size(), [&](std::size_t i, Worker& worker) {
    const Pattern pattern = pattern_of(proposals[i].code, job_.network.types);
    findings[i] = judge_alone(proposals[i], pattern, worker);
    if (findings[i] && !holds_back())
      job_.reporter.report(worker, found(pattern, findings[i]->support));
    job_.progress.candidates_left.fetch_sub(1, std::memory_order_relaxed);
  });
  return findings;
}

std::vector<MemberSet> LevelSearch::full_domains(const Pattern& pattern,
                                                 std::span<const std::uint32_t> orbit_of,
                                                 Arena& arena) const {
  std::vector<MemberSet> domains;
  for (VertexId vertex = 0; vertex < pattern.vertex_count(); ++vertex) {
    if (orbit_of[vertex] < domains.size()) continue;
    domains.emplace_back(job_.network.members[pattern.label(vertex)], true, arena);
  }
  return domains;
}

std::optional<Finding> LevelSearch::judge_alone(const Proposal& proposal, const Pattern& pattern,
                                                Worker& worker) const {
  const std::vector<MemberSet> domains = full_domains(pattern, proposal.orbit_of, worker.arena());
  for (const Proposal::Bound& bound : proposal.bounds) {
    if (const StoredDomain* const domain = below_.domain(bound.domain))
      domain->restrict(domains[bound.orbit]);
  }
  const std::uint64_t min_support = job_.reporter.min_support();
  const Problem problem{job_.network, pattern,     proposal.orbit_of,
                        domains,      min_support, job_.tuning};
  const auto support =
      find_support(problem, job_.query.lower_bounds ? min_support : UINT64_MAX, worker);
  if (!support) return std::nullopt;
  if (!may_grow(proposal)) return Finding{*support, {}};
  return Finding{*support, {domains.begin(), domains.end()}};
}

void report_label_counts(const Network& network, const Query& query, Reporter& reporter) {
  for (LabelId label = 0; label < network.label_counts.size(); ++label) {
    if (network.label_counts[label] < query.min_support) continue;
    reporter.report({Pattern(network.types, label), network.label_counts[label], {}});
  }
}

}  // namespace lode
