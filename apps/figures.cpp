#include "apps/figures.h"

#include <nlohmann/json.hpp>
#include "runtime/memory.h"

namespace lode {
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
          {"self_loops", input.self_loops}};
}

Json to_json(const SchedulingArguments& scheduling) {
  return {{"queue", scheduling.queue}, {"order", scheduling.order}, {"split", scheduling.split}};
}

Json to_json(const RunStats& run) {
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

Json to_json(const ClusterFigures& cluster) {
  Json levels = Json::array();
  for (const LevelFigures& level : cluster.levels) {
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
                       {{"first_round", level.by_first_round},
                        {"upper_bound", level.by_upper_bound},
                        {"lower_bound", level.by_lower_bound},
                        {"exact_count", level.by_exact_count}}},
                      {"external_vertices", level.external_vertices},
                      {"peak_memory_bytes", level.peak_memory_bytes},
                      {"phases", phases}});
  }
  return {{"peak_memory_bytes", cluster.peak_memory_bytes},
          {"bytes_sent", cluster.bytes_sent},
          {"levels", levels}};
}

}  // namespace

std::string to_json(const MiningFigures& figures) {
  Json stats = {{"version", kStatsVersion},
                {"setting", figures.setting},
                {"input", to_json(figures.input)},
                {"support", figures.query.min_support},
                {"patterns", figures.found.patterns()},
                {"most_edges", figures.found.most_edges()},
                {"complete", figures.run.runtime.complete},
                {"threads", figures.threads},
                {"scheduling", to_json(figures.runtime.scheduling)},
                {"pinned", figures.runtime.pin},
                {"instruction_set", figures.run.instruction_set},
                {"seconds",
                 {{"read", figures.read_seconds},
                  {"index", figures.run.index_seconds},
                  {"search", figures.run.search_seconds},
                  {"total", figures.total_seconds}}},
                {"peak_memory_bytes", peak_memory_bytes()}};
  stats.update(to_json(figures.run.runtime));
  stats["ranks"] = figures.ranks;
  if (!figures.cluster.levels.empty()) {
    stats["cluster"] = {
        {"distribute", figures.distribution == Distribution::kData ? "data" : "patterns"}};
    stats["cluster"].update(to_json(figures.cluster));
  }
  return stats.dump(2) + "\n";
}

std::string to_json(const SimulationFigures& figures) {
  Json line = {
      {"version", kStatsVersion},
      {"simulated", true},
      {"threads", figures.result.searches.workers.size()},
      {"scheduling", to_json(figures.scheduling)},
      {"seconds",
       {{"search", to_seconds(figures.result.searches.wall)},
        {"total", to_seconds(figures.result.whole_process)}}},
      {"speed_up", {{"search", figures.mining_speed_up()}, {"total", figures.whole_speed_up()}}}};
  line.update(to_json(figures.result.searches));
  return line.dump() + "\n";
}

}  // namespace lode
