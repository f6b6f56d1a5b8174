// Joins a dataset, a miner and a destination.
#include <fmt/format.h>

#include "core/api/src/data/job_cluster.h"
#include "core/api/src/data/read_options.h"
#include "core/api/src/dispatch/top_search.h"
#include "core/api/src/mining/classes.h"
#include "core/api/src/mining/containing.h"
#include "core/api/src/mining/destination.h"
#include "core/api/src/mining/notes.h"
#include "core/api/src/run/stats_json.h"
#include "core/cluster/agreement.h"
#include "core/cluster/load/graph_wire.h"

namespace lode::internal {
namespace {

Setting choose_setting(const DatasetState& dataset, const MiningOptions& options) {
  const Setting setting = to_internal(options.setting).value_or(dataset.setting());
  if (dataset.is_split() && setting != dataset.setting()) {
    throw UsageError(fmt::format("{} was split as a {}; read it with {}", dataset.name(),
                                 name_of(dataset.setting()),
                                 option_name("setting", name_of(setting))));
  }
  return setting;
}

void apply_split_options(const DatasetState& dataset, const MiningOptions& options,
                         JobCluster* cluster) {
  if (!needs_split_data(options)) return;
  if (!dataset.is_split()) refuse_unsplit_data(options);
  cluster->options().checkpoint_folder = options.checkpoint;
  if (!options.bounds) return;
  require_setting("bounds", Setting::kNetwork, dataset.setting());
  cluster->options().bounds = to_internal<Bounds>("bounds", *options.bounds, lode::Bounds::kNone);
}

NamedValues values_of(const MiningOptions& options, Setting setting,
                      const Destination& destination) {
  const auto number = [](auto value) { return std::to_string(static_cast<std::uint64_t>(value)); };
  return {{"support", options.support.text()},
          {"top", number(options.top)},
          {"no_ties", number(options.no_ties)},
          {"closed", number(options.closed)},
          {"maximal", number(options.maximal)},
          {"shape", number(options.shape)},
          {"min_edges", number(options.min_edges)},
          {"max_edges", number(options.max_edges)},
          {"max_vertices", number(options.max_vertices)},
          {"setting", number(setting)},
          {"max_patterns", number(options.max_patterns)},
          {"occurrences", number(options.occurrences)},
          {"embeddings", number(options.embeddings)},
          {"lower_bounds", number(options.lower_bounds)},
          {"sorted", number(options.sorted)},
          {"count_only", number(options.count_only)},
          {"format", destination.form()},
          {"bounds", number(options.bounds.value_or(lode::Bounds::kBoth))},
          {"containing", options.containing},
          {"whole_rings", number(options.whole_rings)},
          {"focus", options.focus ? "=" + *options.focus : ""},
          {"focus_support", options.focus_support.text()},
          {"other_support", options.other_support.text()},
          {"by", number(options.by)},
          {"significant", fmt::to_string(options.significant.value_or(0))},
          {"checkpoint", number(options.checkpoint.empty())}};
}

// Whether the root must see every pattern, to rank or count it, to save it, or to name its
// graphs and vertices.
bool needs_gathering(const DatasetState& dataset, const MiningOptions& options, const Query& query,
                     Setting setting) {
  return options.top > 0 || options.max_patterns > 0 || !options.checkpoint.empty() ||
         (query.occurrences && dataset.is_split()) ||
         (query.embeddings > 0 && (dataset.is_split() || setting == Setting::kNetwork));
}

TopQuery top_query_of(const MiningOptions& options, const Job& job) {
  return {.k = options.top, .has_ties = !options.no_ties, .on_flood = [&](std::uint64_t support) {
            if (!job.run().is_root()) return;
            job.warn(
                fmt::format("a great many patterns tie at {}, and listing them all may never end; "
                            "{} gives exactly {}",
                            support > 0 ? fmt::format("support {}", support) : "the last p value",
                            option_name("no_ties"), options.top));
          }};
}

// A search for the top K leaves its threshold in the query.
RunStats search(const MiningJob& mining, Query& query, const TopQuery& top, PatternSink* sink,
                Progress& found, Job& job) {
  const Job::Activity activity(job,
                               top.k > 0                              ? Job::Stage::kFindingTop
                               : mining.setting == Setting::kDatabase ? Job::Stage::kMiningDatabase
                                                                      : Job::Stage::kMiningNetwork,
                               [&](lode::Progress& progress) {
                                 progress.patterns = found.patterns();
                                 progress.most_edges = found.most_edges();
                                 progress.level = found.edges_reached;
                                 progress.candidates_left = found.candidates_left;
                               });
  const bool tells_threshold = query.classes.split == nullptr || query.min_support > 1;
  if (top.k == 0 && tells_threshold) job.note(note_on_threshold(mining, query));
  RunStats stats = top.k == 0
                       ? run_chosen_miner(mining, query, sink, found)
                       : run_top_search(mining, Query(query), top, sink, found, query.min_support);
  if (top.k > 0 && !query.classes.ranks_by_p) job.note(note_on_threshold(mining, query));
  stats.runtime.complete = stats.runtime.complete && !found.is_over_limit();
  return stats;
}

// One call of mine().
class Mining {
 public:
  Mining(const DatasetState& dataset, const MiningOptions& options, Destination& destination,
         Job& job)
      : dataset_(dataset),
        options_(options),
        destination_(destination),
        job_(job),
        plan_(options),
        setting_(choose_setting(dataset, options)),
        mining_{dataset.loaded(), setting_, job.runtime()} {
    job.run().protect_inputs(dataset.files());
    plan_.check_setting(setting_);
    if (dataset.is_split()) plan_.refuse_split_data();
    cluster_ = JobCluster::of(dataset, job);
    ranks_ = job.join_collective();
    if (ranks_ != nullptr) {
      require_same_options("mine", values_of(options, setting_, destination), *ranks_);
    }
    apply_split_options(dataset, options, cluster_.get());
    if (cluster_) mining_.ranks.emplace(MiningJob::OnRanks{cluster_->input(), cluster_->context()});
  }

  Result<MiningResult> run() {
    make_query();
    RunStats counting;
    if (options_.significant) {
      correction_ = correct_for_tests(mining_, *options_.significant, query_, counting, job_);
      if (correction_) job_.note(note_on_correction(*correction_, *options_.significant));
    }
    PatternSink* const sink = open_sink();
    if (job_.run().is_root() && options_.max_patterns > 0) {
      found_.limit_patterns(options_.max_patterns, [&] {
        job_.stop({StopReason::kMaxPatterns, 0, "Reached " + option_name("max_patterns")});
      });
    }
    RunStats stats = counting;
    if (counting.runtime.complete) {
      stats = search(mining_, query_, top_query_of(options_, job_), sink, found_, job_);
      stats.runtime.append(counting.runtime);
      stats.index_seconds += counting.index_seconds;
      stats.search_seconds += counting.search_seconds;
    }
    return finish(stats);
  }

 private:
  void make_query() {
    query_.min_support = plan_.threshold ? plan_.threshold->count_of(mining_.support_total()) : 1;
    split_ = split_classes(dataset_.loaded().graphs, dataset_.name(), options_);
    if (split_) {
      query_.classes = class_query_of(*split_, options_, plan_);
      job_.note(note_on_classes(query_.classes));
    }
    fragment_ = find_fragment(dataset_, setting_, options_, job_);
    if (fragment_) query_.containing = &fragment_->fragment;
    if (fragment_ && !fragment_->holders.empty()) query_.holds_fragment = &fragment_->holders;
    const bool has_classes = setting_ == Setting::kDatabase && !dataset_.info().classes.empty();
    // Patterns that are held or sent to the root have their classes counted from their graphs.
    query_.occurrences = query_.occurrences || (has_classes && destination_.shows_classes()) ||
                         (split_ && (options_.top > 0 || ranks_ != nullptr));
    destination_.describe_patterns(
        {options_.occurrences, options_.whole_rings, has_classes, split_ ? &*split_ : nullptr});
  }

  // Null if this rank does not take patterns.
  PatternSink* open_sink() {
    if (query_.occurrences && dataset_.is_split() && !cluster_->input().catalogue) {
      catalogue_ = gather_catalogue(cluster_->input(), cluster_->context().cluster);
    }
    const GraphSet& named = catalogue_ ? *catalogue_ : dataset_.named_graphs();
    const bool is_stopped = options_.significant && !correction_;
    const bool is_shared = ranks_ != nullptr && !is_stopped &&
                           !needs_gathering(dataset_, options_, query_, setting_) &&
                           destination_.share(named, *ranks_);
    if (mining_.ranks) mining_.ranks->is_gathered = !is_shared;
    takes_patterns_ = job_.run().is_root() || is_shared;
    return takes_patterns_ ? destination_.open_sink(named) : nullptr;
  }

  Result<MiningResult> finish(const RunStats& run) {
    JobStats stats{dataset_, setting_, run};
    if (!run.runtime.complete) {
      stats.stop_cause = job_.accept_partial_result();
    } else if (cluster_) {
      stats.cluster = cluster_->total_stats();
    }
    if (takes_patterns_) destination_.finish(found_.patterns(), stats.stop_cause.reason);
    auto result = std::make_shared<MiningResult>(MiningResult{
        query_.min_support, destination_.patterns(found_.patterns()), found_.most_edges()});
    if (job_.run().is_root()) result->notes = notes(run, stats.stop_cause);
    nlohmann::ordered_json figures{{"support", result->support},
                                   {"patterns", result->patterns},
                                   {"most_edges", result->most_edges}};
    if (split_) result->focus = split_->focus_name;
    if (correction_) {
      figures["tests"] = result->tests.emplace(correction_->outcome.tests);
      figures["level"] = result->level.emplace(correction_->level);
    }
    result->run = summarize_run(job_, stats, figures);
    return result;
  }

  std::vector<Message> notes(const RunStats& run, const StopCause& stop_cause) const {
    if (options_.significant && !correction_) return {note_on_uncounted_tests(stop_cause)};
    std::vector<Message> notes =
        notes_on_result(mining_, query_, found_, stop_cause, destination_.describe());
    note_memory_pressure(job_.seconds_short_of_memory(), run.search_seconds, notes);
    if (const std::uint32_t level = cluster_ ? cluster_->context().phase_stats.resumed_levels : 0) {
      notes.emplace_back(fmt::format("Resumed from level {} of the checkpoint in {}.", level,
                                     options_.checkpoint));
    }
    return notes;
  }

  const DatasetState& dataset_;
  const MiningOptions& options_;
  Destination& destination_;
  Job& job_;
  MiningPlan plan_;
  Setting setting_;
  MiningJob mining_;
  std::unique_ptr<JobCluster> cluster_;
  Cluster* ranks_ = nullptr;
  Query query_ = plan_.query;
  std::optional<ClassSplit> split_;
  std::optional<WantedFragment> fragment_;
  std::optional<Correction> correction_;
  std::optional<GraphSet> catalogue_;
  Progress found_;
  bool takes_patterns_ = false;
};

Result<MiningResult> mine_dataset(const DatasetState& dataset, const MiningOptions& options,
                                  Destination& destination, Job& job) {
  return Mining(dataset, options, destination, job).run();
}

}  // namespace
}  // namespace lode::internal

namespace lode {

using internal::Access;

Result<MiningResult> mine(const Dataset& dataset, const MiningOptions& options,
                          const std::function<void(const Pattern&)>& on_pattern, const Run& run) {
  return internal::run_job(run, [&](internal::Job& job) {
    const internal::DatasetState& input = *Access::state(dataset);
    return internal::mine_dataset(input, options, *to_callback(on_pattern, input, options, job),
                                  job);
  });
}

Result<MiningResult> mine(const Dataset& dataset, const MiningOptions& options,
                          const Output& output, const Run& run) {
  return internal::run_job(run, [&](internal::Job& job) {
    const internal::DatasetState& input = *Access::state(dataset);
    return internal::mine_dataset(input, options,
                                  *to_file(*Access::state(output), input, options, job), job);
  });
}

Result<MiningResult> mine(const Dataset& dataset, const MiningOptions& options, const Run& run) {
  return internal::run_job(run, [&](internal::Job& job) {
    internal::Destination nowhere;
    return internal::mine_dataset(*Access::state(dataset), options, nowhere, job);
  });
}

}  // namespace lode
