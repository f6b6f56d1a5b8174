// Joins a dataset, a miner and a destination.
#include <fmt/format.h>

#include "core/api/src/data/job_cluster.h"
#include "core/api/src/data/read_options.h"
#include "core/api/src/dispatch/top_search.h"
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
                fmt::format("a great many patterns tie at support {}, and listing them all may "
                            "never end; {} gives exactly {}",
                            support, option_name("no_ties"), options.top));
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
  if (top.k == 0) job.note(note_on_threshold(mining, query));
  RunStats stats = top.k == 0
                       ? run_chosen_miner(mining, query, sink, found)
                       : run_top_search(mining, Query(query), top, sink, found, query.min_support);
  if (top.k > 0) job.note(note_on_threshold(mining, query));
  stats.runtime.complete = stats.runtime.complete && !found.is_over_limit();
  return stats;
}

Result<MiningResult> mine_dataset(const DatasetState& dataset, const MiningOptions& options,
                                  Destination& destination, Job& job) {
  const MiningPlan plan(options);
  job.run().protect_inputs(dataset.files());
  const Setting setting = choose_setting(dataset, options);
  plan.check_setting(setting);
  const std::unique_ptr<JobCluster> cluster = JobCluster::of(dataset, job);
  Cluster* const ranks = job.join_collective();
  if (ranks != nullptr) {
    require_same_options("mine", values_of(options, setting, destination), *ranks);
  }
  apply_split_options(dataset, options, cluster.get());
  MiningJob mining{dataset.loaded(), setting, job.runtime()};
  if (cluster) mining.ranks.emplace(MiningJob::OnRanks{cluster->input(), cluster->context()});

  Query query = plan.query;
  query.min_support = plan.threshold ? plan.threshold->count_of(mining.support_total()) : 1;
  const bool has_classes = setting == Setting::kDatabase && !dataset.info().classes.empty();
  query.occurrences = query.occurrences || (has_classes && destination.shows_classes());

  std::optional<GraphSet> catalogue;
  if (query.occurrences && dataset.is_split() && !cluster->input().catalogue) {
    catalogue = gather_catalogue(cluster->input(), cluster->context().cluster);
  }
  const GraphSet& named = catalogue ? *catalogue : dataset.named_graphs();
  const bool is_shared = ranks != nullptr && !needs_gathering(dataset, options, query, setting) &&
                         destination.share(named, *ranks);
  if (mining.ranks) mining.ranks->is_gathered = !is_shared;

  const bool is_root = job.run().is_root();
  Progress found;
  if (is_root && options.max_patterns > 0) {
    found.limit_patterns(options.max_patterns, [&] {
      job.stop({StopReason::kMaxPatterns, 0, "Reached " + option_name("max_patterns")});
    });
  }
  const RunStats run =
      search(mining, query, top_query_of(options, job),
             is_root || is_shared ? destination.open_sink(named) : nullptr, found, job);

  JobStats stats{dataset, setting, run};
  if (!run.runtime.complete) {
    stats.stop_cause = job.accept_partial_result();
  } else if (cluster) {
    stats.cluster = cluster->total_stats();
  }
  if (is_root || is_shared) destination.finish(found.patterns(), stats.stop_cause.reason);
  auto result = std::make_shared<MiningResult>(
      MiningResult{query.min_support, destination.patterns(found.patterns()), found.most_edges()});
  if (is_root) {
    result->notes = notes_on_result(mining, query, found, stats.stop_cause, destination.describe());
    note_memory_pressure(job.seconds_short_of_memory(), run.search_seconds, result->notes);
    if (const std::uint32_t level = cluster ? cluster->context().phase_stats.resumed_levels : 0) {
      result->notes.emplace_back(
          fmt::format("Resumed from level {} of the checkpoint in {}.", level, options.checkpoint));
    }
  }
  result->run = summarize_run(job, stats,
                              {{"support", result->support},
                               {"patterns", result->patterns},
                               {"most_edges", result->most_edges}});
  return result;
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
