// One process takes a network's candidates from a queue, best first. Elsewhere a pattern is far
// cheaper in the ordinary search than by itself, so that search is run for one band of supports
// after another, from the top down. It would get lost in rare patterns if it started at support 1.

#include "core/api/src/dispatch/top_search.h"

#include "core/base/error.h"
#include "core/network/miner.h"

namespace lode::internal {
namespace {

class BandSearch {
 public:
  BandSearch(const MiningJob& job, const Query& query, const TopQuery& top, PatternSink* sink,
             Progress& progress)
      : job_(job), query_(query), top_(top), sink_(sink), progress_(progress) {}

  RunStats run(std::uint64_t& least_support) try {
    // Which patterns are maximal depends on the threshold, so for those it must stay as given.
    const bool keeps_threshold = query_.selection == Selection::kMaximal;
    Query band = query_;
    if (!keeps_threshold) band.min_support = job_.support_total();
    for (std::uint64_t reported_support = UINT64_MAX;; reported_support = band.min_support) {
      band.min_support = std::max(query_.min_support, band.min_support / 2);
      TopSupports supports(top_.k, top_.most_ties());
      if (!search_band(band, reported_support, supports)) return stats_;
      const std::uint64_t kth_support = at_root(supports.least_support());
      least_support = std::max(band.min_support, kth_support);
      if (kth_support == 0 && band.min_support > query_.min_support) continue;
      const bool is_flooded = top_.has_ties && at_root(supports.leaves_out_ties() ? 1 : 0) != 0;
      if (is_flooded && top_.on_flood) top_.on_flood(least_support);
      if (is_flooded || (job_.ranks && !job_.ranks->context.options.checkpoint_folder.empty())) {
        Query rest = query_;
        (keeps_threshold ? rest.reported_support : rest.min_support) = least_support;
        search_ties(rest, top_.has_ties ? at_root(supports.least_score()) : 0);
      }
      return stats_;
    }
  } catch (const Stopped&) {
    stats_.runtime.complete = false;
    return stats_;
  } catch (const Cancelled&) {
    stats_.runtime.complete = false;
    return stats_;
  }

 private:
  // A collective. Only the root sees every pattern.
  std::uint64_t at_root(std::uint64_t value) const {
    if (!job_.ranks) return value;
    Cluster& cluster = job_.ranks->context.cluster;
    return cluster.sum({cluster.is_root() ? value : 0})[0];
  }

  void add_stats(const RunStats& more) {
    stats_.runtime.append(more.runtime);
    stats_.index_seconds += more.index_seconds;
    stats_.search_seconds += more.search_seconds;
    stats_.instruction_set = more.instruction_set;
  }

  // Returns false if it was stopped.
  bool search_band(const Query& band, std::uint64_t reported_support, TopSupports& supports) {
    BestPatterns best(supports, reported_support);
    Progress progress;
    progress.top = &supports;
    MiningJob job = job_;
    DistributionOptions options;
    if (job_.ranks) {
      // A checkpoint belongs to one threshold, which is not known yet.
      const DistributedContext& context = job_.ranks->context;
      options = context.options;
      options.checkpoint_folder.clear();
      job.ranks.emplace(
          MiningJob::OnRanks{job_.ranks->input, {context.cluster, options, context.phase_stats}});
    }
    const bool is_root = !job_.ranks || job_.ranks->context.cluster.is_root();
    add_stats(run_chosen_miner(job, band, is_root ? &best : nullptr, progress));
    if (!stats_.runtime.complete) return false;
    Reporter reporter(query_, sink_, progress_, job_.runtime);
    reported_ += best.report(top_.has_ties ? UINT64_MAX : top_.k - reported_, job_.loaded.graphs,
                             reporter, parallel_of(job_.runtime));
    return true;
  }

  // All patterns from the score `reported` up have been reported.
  void search_ties(const Query& query, Score reported) {
    progress_.is_reported = [reported](const FoundPattern& found) {
      return score_of(found.support, found.pattern.edge_count()) >= reported;
    };
    add_stats(run_chosen_miner(job_, query, sink_, progress_));
  }

  const MiningJob& job_;
  const Query& query_;
  const TopQuery& top_;
  PatternSink* sink_;
  Progress& progress_;
  std::uint64_t reported_ = 0;
  RunStats stats_;
};

}  // namespace

RunStats run_top_search(const MiningJob& job, const Query& query, const TopQuery& top,
                        PatternSink* sink, Progress& progress, std::uint64_t& least_support) {
  least_support = query.min_support;
  if (job.setting == Setting::kDatabase || job.ranks || query.selection != Selection::kAll) {
    return BandSearch(job, query, top, sink, progress).run(least_support);
  }
  RunStats stats = mine_network_top(job.loaded.graphs, query, top, sink, progress, job.runtime,
                                    job.network_tuning, least_support);
  if (stats.runtime.complete && progress.patterns() < top.k) least_support = query.min_support;
  return stats;
}

}  // namespace lode::internal
