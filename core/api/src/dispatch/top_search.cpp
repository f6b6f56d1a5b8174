// One process takes a network's candidates from a queue, best first. Elsewhere a pattern is far
// cheaper in the ordinary search than by itself, so that search is run for one band of merits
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
    Merit kth = 0;
    for (Merit reported = UINT64_MAX, least = highest_merit();; reported = least) {
      least = std::max(kth, lower_band(least));
      TopSupports supports(top_.k, top_.most_ties());
      if (!search_band(least, reported, supports)) return stats_;
      // A search by p value also meets patterns below its band, which show how low the last must
      // go.
      kth = at_root(supports.least_support());
      if (!by_p()) least_support = std::max(least, kth);
      if (kth < least && least > lowest_merit()) continue;
      const bool is_flooded = top_.has_ties && at_root(supports.leaves_out_ties() ? 1 : 0) != 0;
      if (is_flooded && top_.on_flood) top_.on_flood(by_p() ? 0 : least_support);
      if (is_flooded || (job_.ranks && !job_.ranks->context.options.checkpoint_folder.empty())) {
        Query rest = from_merit(std::max(least, kth));
        if (by_p() || keeps_threshold()) rest.reported_support = std::max(least, kth);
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
  bool by_p() const { return query_.classes.ranks_by_p; }
  // Which patterns are maximal depends on the threshold, so for those it must stay as given.
  bool keeps_threshold() const { return query_.selection == Selection::kMaximal; }

  Merit lowest_merit() const {
    return by_p() ? merit_of_p(std::min(0.0, query_.classes.most_log_p + 1e-9))
                  : query_.min_support;
  }
  Merit highest_merit() const {
    if (!by_p()) return keeps_threshold() ? query_.min_support : job_.support_total();
    // Real data seldom come near the least p that there can be.
    return merit_of_p(query_.classes.split->test.least_log_p(UINT64_MAX) / 4);
  }
  Merit lower_band(Merit least) const {
    if (!by_p()) return std::max(lowest_merit(), least / 2);
    const double log_p = log_p_of(least) / 2;
    return std::max(lowest_merit(), merit_of_p(log_p < -1 ? log_p : 0));
  }

  // The query that finds all patterns of this merit or more.
  Query from_merit(Merit least) const {
    Query band = query_;
    if (by_p()) band.classes.hopeless_log_p = log_p_of(least);
    if (!by_p() && !keeps_threshold()) band.min_support = least;
    return band;
  }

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
  bool search_band(Merit least, Merit reported, TopSupports& supports) {
    const Query band = from_merit(least);
    BestPatterns best(supports, query_.classes, least, reported);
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
    progress_.is_reported = [reported](Score score) { return score >= reported; };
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
  if (job.setting == Setting::kDatabase || job.ranks || query.selection != Selection::kAll ||
      query.containing != nullptr) {
    return BandSearch(job, query, top, sink, progress).run(least_support);
  }
  RunStats stats = mine_network_top(job.loaded.graphs, query, top, sink, progress, job.runtime,
                                    job.network_tuning, least_support);
  if (stats.runtime.complete && progress.patterns() < top.k) least_support = query.min_support;
  return stats;
}

}  // namespace lode::internal
