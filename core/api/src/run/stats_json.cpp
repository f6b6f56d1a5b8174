#include "core/api/src/run/stats_json.h"

#include <algorithm>

#include "runtime/memory/usage.h"

namespace lode::internal {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kStatsVersion = 1;

Json to_json(const LoadedGraphs& input) {
  return {{"graphs", input.graph_count},
          {"vertices", input.vertices},
          {"edges", input.edges()},
          {"vertex_labels", input.graphs.vertex_labels.size()},
          {"edge_labels", input.graphs.edge_labels.size()},
          {"directed", input.graphs.directed},
          {"repeated_edges", input.repeated_edges},
          {"parallel_edges", input.parallel_edges},
          {"self_loops", input.self_loops},
          {"kept_parallel_edges", input.kept_parallel_edges},
          {"kept_self_loops", input.kept_loops}};
}

Json to_json(const SchedulingNames& scheduling) {
  return {{"queue", scheduling.queue}, {"order", scheduling.order}, {"split", scheduling.split}};
}

Json to_json(const SchedulerStats& run) {
  Json workers = Json::array();
  WorkerStats total;
  for (const WorkerStats& worker : run.workers) {
    total.add(worker);
    workers.push_back({{"busy_seconds", to_seconds(worker.busy)},
                       {"idle_seconds", to_seconds(run.wall - worker.busy)},
                       {"tasks", worker.tasks},
                       {"steals", worker.steals},
                       {"failed_steals", worker.failed_steals},
                       {"lock_waits", worker.lock_waits},
                       {"lock_wait_seconds", to_seconds(worker.lock_wait)},
                       {"bytes_handed_over", worker.bytes_handed_over},
                       {"arena_peak_bytes", worker.arena_peak_bytes}});
  }
  Json sizes = Json::array();
  for (std::size_t i = 0; i < total.task_sizes.buckets.size(); ++i) {
    if (const std::uint64_t tasks = total.task_sizes.buckets[i]; tasks > 0) {
      sizes.push_back({{"under_microseconds", std::uint64_t{1} << i}, {"tasks", tasks}});
    }
  }
  return {{"workers", workers}, {"task_sizes", sizes}};
}

Json to_json(const ClusterStats& cluster) {
  Json levels = Json::array();
  for (const LevelStats& level : cluster.levels) {
    Json phases = Json::object();
    for (std::size_t i = 0; i < level.phases.size(); ++i) {
      if (level.phases[i].time == 0) continue;
      phases[std::string(kPhaseNames[i])] = {{"seconds", to_seconds(level.phases[i].time)},
                                             {"bytes_sent", level.phases[i].bytes_sent}};
    }
    levels.push_back({{"edges", levels.size()},
                      {"candidates", level.candidates},
                      {"frequent", level.frequent},
                      {"settled",
                       {{"local_pruning", level.by_local_pruning},
                        {"first_round", level.by_first_round},
                        {"upper_bound", level.by_upper_bound},
                        {"lower_bound", level.by_lower_bound},
                        {"exact_count", level.by_exact_count}}},
                      {"external_vertices", level.external_vertices},
                      {"peak_memory_bytes", level.peak_memory_bytes},
                      {"phases", phases}});
  }
  return {{"peak_memory_bytes", cluster.peak_memory_bytes},
          {"bytes_sent", cluster.bytes_sent},
          {"bytes_read", cluster.bytes_read},
          {"subtrees_received", cluster.routes_received},
          {"collectives", cluster.collectives},
          {"levels", levels}};
}

}  // namespace

Result<RunSummary> summarize_run(const Job& job, const JobStats& stats, const Json& results) {
  const RunState& run = job.run();
  auto summary = std::make_shared<RunSummary>();
  summary->complete = stats.search.runtime.complete;
  summary->stop_reason = stats.stop_cause.reason;
  summary->stop_cause = Message(stats.stop_cause.text);
  summary->seconds = run.seconds();
  summary->threads = run.runtime().threads;
  summary->ranks = run.ranks() ? run.ranks()->launch().ranks : 1;
  summary->peak_memory_bytes = peak_memory_bytes();

  Json json = {{"version", kStatsVersion},
               {"setting", name_of(stats.setting)},
               {"input", to_json(stats.dataset.loaded())}};
  json.update(results);
  json.update({{"complete", summary->complete},
               {"threads", summary->threads},
               {"scheduling", to_json(run.scheduling_names())},
               {"pinned", run.runtime().pin},
               {"instruction_set", stats.search.instruction_set},
               {"seconds",
                {{"read", stats.dataset.read_seconds()},
                 {"index", stats.search.index_seconds},
                 {"search", stats.search.search_seconds},
                 {"total", summary->seconds},
                 {"short_of_memory", job.seconds_short_of_memory()}}},
               {"peak_memory_bytes", summary->peak_memory_bytes}});
  json.update(to_json(stats.search.runtime));
  json["ranks"] = summary->ranks;
  if (!stats.cluster.levels.empty()) {
    json["cluster"] = {{"distribute", stats.dataset.is_split() ? "data" : "patterns"}};
    json["cluster"].update(to_json(stats.cluster));
  }
  summary->stats = json.dump(2) + "\n";

  for (const std::uint64_t bytes : stats.cluster.peak_memory_bytes) {
    summary->peak_memory_bytes = std::max(summary->peak_memory_bytes, bytes);
  }
  return summary;
}

std::string to_json_line(const lode::Simulation& simulation, const SchedulerStats& searches,
                         const SchedulingNames& scheduling) {
  Json line = {
      {"version", kStatsVersion},
      {"simulated", true},
      {"threads", simulation.workers},
      {"scheduling", to_json(scheduling)},
      {"seconds", {{"search", simulation.search_seconds}, {"total", simulation.total_seconds}}},
      {"speed_up", {{"search", simulation.search_speed_up}, {"total", simulation.total_speed_up}}}};
  line.update(to_json(searches));
  return line.dump() + "\n";
}

}  // namespace lode::internal
