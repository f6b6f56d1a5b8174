#include "core/network/levels/level_search.h"

#include <algorithm>
#include <numeric>
#include "core/base/error.h"
#include "core/network/support/embeddings.h"
#include "core/network/support/support.h"
#include "runtime/scheduler/each_item.h"

namespace lode::internal {

SchedulerStats LevelSearch::run() try {
  edges_ = resume(below_);
  // Whether a pattern is closed or maximal is known only after the next level, so it is reported
  // then.
  const bool lags = job_.query.selection != Selection::kAll;
  const std::uint32_t resumed = edges_;
  while (edges_ < job_.query.max_edges && (edges_ == 0 || below_.size() > 0)) {
    job_.progress.edges_reached = ++edges_;
    Level level = find_level();
    if (lags && edges_ - 1 > resumed) publish(below_, edges_ - 1);
    if (!lags && defers_reports()) publish(level, edges_);
    below_.clear(parallel_of(job_.runtime));
    below_ = std::move(level);
    if (edges_ < job_.query.max_edges) prepare_children();
  }
  if (lags && edges_ > resumed) publish(below_, edges_);
  return stats_;
} catch (const Cancelled&) {
  stats_.complete = false;
  return stats_;
} catch (const Stopped&) {
  stats_.complete = false;
  return stats_;
}

Level LevelSearch::find_level() {
  Level level;
  if (edges_ == 1) settle(single_edge_candidates(job_.network, job_.query), level);
  const std::size_t batch = job_.tuning.parents_per_batch;
  for (std::size_t first = 0; first < below_.size(); first += batch) {
    settle(generate_candidates(first, std::min(batch, below_.size() - first)), level);
  }
  return level;
}

void LevelSearch::publish(Level& level, std::uint32_t /*level_edges*/) {
  if (job_.query.embeddings > 0) add_embeddings(level);
  for_each(level.size(), [&](std::size_t i, Worker& worker) {
    if (level[i].is_subsumed) return;
    job_.reporter.report(worker, found(pattern_of(level[i].code, job_.network.types),
                                       level[i].support, level[i].embeddings));
  });
  job_.reporter.flush();
}

void LevelSearch::add_embeddings(Level& level) {
  const InputIdOf ids = [this](LabelId label, LocalVertex local) { return id_of(label, local); };
  std::vector<Embeddings> lists(level.size());
  for_each(level.size(), [&](std::size_t i, Worker& worker) {
    if (level[i].is_subsumed || !lists_embeddings_of(i)) return;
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

void LevelSearch::settle(std::vector<NetworkCandidate> candidates, Level& level) {
  job_.progress.candidates_left = candidates.size();
  SupportResults results = evaluate(candidates);
  // Results are flushed now, because the next batch may take far longer than all before it.
  job_.reporter.flush();
  std::vector<std::size_t> kept;
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    if (results[i] && (may_grow(candidates[i]) || defers_reports())) kept.push_back(i);
  }
  const auto keep = [&](std::size_t k) {
    NetworkCandidate& candidate = candidates[kept[k]];
    SupportResult& result = *results[kept[k]];
    // The bounds name every connected sub-pattern.
    for (const NetworkCandidate::Bound& bound : candidate.bounds) {
      FrequentPattern& smaller = below_[bound.domain.pattern];
      if (result.support >= job_.query.subsuming_support(smaller.support)) {
        std::atomic_ref(smaller.is_subsumed).store(true, std::memory_order_relaxed);
      }
    }
    return FrequentPattern{std::move(candidate.code), std::move(candidate.orbit_of),
                           std::move(result.domains), result.support};
  };
  const Parallel parallel = parallel_of(job_.runtime);
  level.add(kept.size(), keep, parallel);
  parallel.for_ranges(candidates.size(), kPatternsAtOnce, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) candidates[i] = {};
  });
}

void LevelSearch::for_each(std::size_t count,
                           const std::function<void(std::size_t, Worker&)>& body) {
  stats_.append(run_each_item(count, body, job_.runtime));
  if (!stats_.complete) throw Cancelled();
}

std::vector<std::vector<NetworkCandidate>> LevelSearch::candidates_by_parent(
    std::span<const std::size_t> parents) {
  std::vector<std::vector<NetworkCandidate>> families(parents.size());
  for_each(parents.size(), [&](std::size_t i, Worker& worker) {
    families[i] = child_candidates(parents[i], below_, job_.network, job_.query, worker);
  });
  return families;
}

std::vector<NetworkCandidate> LevelSearch::generate_candidates(std::size_t first,
                                                               std::size_t count) {
  std::vector<std::size_t> parents(count);
  std::iota(parents.begin(), parents.end(), first);
  std::vector<std::vector<NetworkCandidate>> families = candidates_by_parent(parents);
  std::vector<std::size_t> starts{0};
  for (const auto& family : families) starts.push_back(starts.back() + family.size());
  std::vector<NetworkCandidate> candidates(starts.back());
  parallel_of(job_.runtime)
      .for_ranges(count, kPatternsAtOnce, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
          std::ranges::move(std::exchange(families[i], {}), candidates.data() + starts[i]);
        }
      });
  return candidates;
}

SupportResults LevelSearch::evaluate(std::vector<NetworkCandidate>& candidates) {
  SupportResults results(candidates.size());
  for_each(candidates.size(), [&](std::size_t i, Worker& worker) {
    const Pattern pattern = pattern_of(candidates[i].code, job_.network.types);
    results[i] = evaluate_candidate(candidates[i], pattern, worker);
    if (results[i] && !defers_reports()) {
      job_.reporter.report(worker, found(pattern, results[i]->support));
    }
    job_.progress.candidates_left.fetch_sub(1, std::memory_order_relaxed);
  });
  return results;
}

std::optional<SupportResult> LevelSearch::evaluate_candidate(const NetworkCandidate& candidate,
                                                             const Pattern& pattern,
                                                             Worker& worker) const {
  const std::vector<VertexSet> domains =
      inherited_domains(candidate, pattern, below_, job_.network, worker.arena());
  const std::uint64_t min_support = job_.reporter.min_support(pattern.edge_count());
  const Problem problem{job_.network,
                        pattern,
                        candidate.orbit_of,
                        domains,
                        min_support,
                        job_.tuning,
                        inherits_all_domains(candidate, below_)};
  const auto support =
      find_support(problem, job_.query.lower_bounds ? min_support : UINT64_MAX, worker);
  if (!support) return std::nullopt;
  if (!may_grow(candidate) || job_.runtime.is_short_of_memory()) return SupportResult{*support, {}};
  return SupportResult{*support, {domains.begin(), domains.end()}};
}

void report_label_counts(const Network& network, const Query& query, Reporter& reporter,
                         const std::function<void(std::vector<Embeddings>&)>& join) {
  std::vector<Embeddings> embeddings(network.label_counts.size());
  for (LabelId label = 0; label < network.ids.size(); ++label) {
    embeddings[label] = list_embeddings(network, label, query.embeddings);
  }
  if (join) join(embeddings);
  for (LabelId label = 0; label < network.label_counts.size(); ++label) {
    const std::uint64_t support = network.label_counts[label];
    const auto subsumes = [&](TypeId type) {
      return query.allows_single_edge(network.types.is_loop(type)) &&
             network.support(type) >= query.subsuming_support(support);
    };
    if (support < query.min_support ||
        std::ranges::any_of(network.types.leaving(label), subsumes)) {
      continue;
    }
    sort_embeddings(embeddings[label], 1, 1, query.embeddings);
    reporter.report({Pattern(network.types, label), support, {}, true, embeddings[label]});
  }
}

}  // namespace lode::internal
