#include "core/network/levels/level_search.h"

#include <algorithm>
#include <numeric>
#include "core/network/support/embeddings.h"
#include "core/network/support/support.h"
#include "runtime/scheduler/each_item.h"

namespace lode::internal {

SchedulerStats LevelSearch::run() try {
  edges_ = resume(below_);
  // Which patterns are eclipsed is known only a level later.
  const bool lags = job_.query.selection != Selection::kAll;
  const std::uint32_t resumed = edges_;
  while (edges_ < job_.query.max_edges && (edges_ == 0 || below_.size() > 0)) {
    job_.progress.edges_reached = ++edges_;
    Level level = find_level();
    if (lags && edges_ - 1 > resumed) publish(below_, edges_ - 1);
    if (!lags && holds_back()) publish(level, edges_);
    below_ = std::move(level);
    if (edges_ < job_.query.max_edges) prepare_children();
  }
  if (lags && edges_ > resumed) publish(below_, edges_);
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

void LevelSearch::publish(Level& level, std::uint32_t /*level_edges*/) {
  if (job_.query.embeddings > 0) add_embeddings(level);
  for_each(level.size(), [&](std::size_t i, Worker& worker) {
    if (level[i].is_eclipsed) return;
    job_.reporter.report(worker, found(pattern_of(level[i].code, job_.network.types),
                                       level[i].support, level[i].embeddings));
  });
  job_.reporter.flush();
}

void LevelSearch::add_embeddings(Level& level) {
  const IdOfMember ids = [this](LabelId label, Member member) { return id_of(label, member); };
  std::vector<Embeddings> lists(level.size());
  for_each(level.size(), [&](std::size_t i, Worker& worker) {
    if (level[i].is_eclipsed || !lists_embeddings_of(i)) return;
    lists[i] = list_embeddings(job_.network, pattern_of(level[i].code, job_.network.types),
                               job_.query.embeddings, ids, job_.tuning, worker);
  });
  join_embeddings(lists);
  for (std::size_t i = 0; i < level.size(); ++i) {
    const Pattern pattern = pattern_of(level[i].code, job_.network.types);
    sort_embeddings(lists[i], pattern.vertex_count(), 1 + leading_vertex(pattern),
                    job_.query.embeddings);
    level[i].embeddings = std::move(lists[i]);
  }
}

void LevelSearch::settle(std::vector<Proposal> proposals, Level& level) {
  job_.progress.candidates_left = proposals.size();
  Findings findings = judge(proposals);
  // The next batch may take far longer than all before it.
  job_.reporter.flush();
  for (std::size_t i = 0; i < proposals.size(); ++i) {
    if (!findings[i] || !(may_grow(proposals[i]) || holds_back())) continue;
    // The bounds name every connected sub-pattern.
    for (const Proposal::Bound& bound : proposals[i].bounds) {
      FrequentPattern& smaller = below_[bound.domain.pattern];
      smaller.is_eclipsed = smaller.is_eclipsed ||
                            findings[i]->support >= job_.query.eclipsing_support(smaller.support);
    }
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
    if (findings[i] && !holds_back()) {
      job_.reporter.report(worker, found(pattern, findings[i]->support));
    }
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
    if (const StoredDomain* const domain = below_.domain(bound.domain)) {
      domain->restrict(domains[bound.orbit]);
    }
  }
  const std::uint64_t min_support = job_.reporter.min_support();
  const Problem problem{job_.network, pattern,     proposal.orbit_of,
                        domains,      min_support, job_.tuning};
  const auto support =
      find_support(problem, job_.query.lower_bounds ? min_support : UINT64_MAX, worker);
  if (!support) return std::nullopt;
  if (!may_grow(proposal) || job_.runtime.is_short_of_memory()) return Finding{*support, {}};
  return Finding{*support, {domains.begin(), domains.end()}};
}

void report_label_counts(const Network& network, const Query& query, Reporter& reporter,
                         const std::function<void(std::vector<Embeddings>&)>& join) {
  std::vector<Embeddings> embeddings(network.label_counts.size());
  for (LabelId label = 0; label < network.ids.size(); ++label) {
    for (std::size_t i = 0; i < std::min<std::size_t>(query.embeddings, network.ids[label].size());
         ++i) {
      embeddings[label].insert(embeddings[label].end(), {0, network.ids[label][i]});
    }
  }
  if (join) join(embeddings);
  for (LabelId label = 0; label < network.label_counts.size(); ++label) {
    const std::uint64_t support = network.label_counts[label];
    const auto eclipses = [&](TypeId type) {
      return query.allows_edges() && network.support(type) >= query.eclipsing_support(support);
    };
    if (support < query.min_support ||
        std::ranges::any_of(network.types.leaving(label), eclipses)) {
      continue;
    }
    sort_embeddings(embeddings[label], 1, 1, query.embeddings);
    reporter.report({Pattern(network.types, label), support, {}, true, embeddings[label]});
  }
}

}  // namespace lode::internal
