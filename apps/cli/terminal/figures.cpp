#include "apps/cli/terminal/figures.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include "apps/cli/terminal/input.h"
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
          {"self_loops", input.self_loops}};
}

Json to_json(const SchedulingArguments& scheduling) {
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

std::string with_results(const RunFigures& figures, const Json& results) {
  Json stats = {{"version", kStatsVersion},
                {"setting", name_of(figures.share.setting)},
                {"input", to_json(figures.share.loaded)}};
  stats.update(results);
  stats.update({{"complete", figures.run.runtime.complete},
                {"threads", figures.threads},
                {"scheduling", to_json(figures.runtime.scheduling)},
                {"pinned", figures.runtime.pin},
                {"instruction_set", figures.run.instruction_set},
                {"seconds",
                 {{"read", figures.read_seconds},
                  {"index", figures.run.index_seconds},
                  {"search", figures.run.search_seconds},
                  {"total", figures.total_seconds}}},
                {"peak_memory_bytes", peak_memory_bytes()}});
  stats.update(to_json(figures.run.runtime));
  stats["ranks"] = figures.ranks;
  if (!figures.cluster.levels.empty()) {
    stats["cluster"] = {
        {"distribute", figures.share.distribution == Distribution::kData ? "data" : "patterns"}};
    stats["cluster"].update(to_json(figures.cluster));
  }
  return stats.dump(2) + "\n";
}

}  // namespace

ClusterStats total_of(const LocalInput& share, const DistributedContext& spread) {
  if (spread.cluster.size() == 1 && share.distribution != Distribution::kData) return {};
  spread.cluster.give_up_on({});
  return spread.phase_stats.total();
}

std::string describe_cost(const RunFigures& figures) {
  std::uint64_t memory = peak_memory_bytes();
  for (const std::uint64_t bytes : figures.cluster.peak_memory_bytes) {
    memory = std::max(memory, bytes);
  }
  return fmt::format("in {:.2f} s on {}{}; peak memory {} MiB{}", figures.total_seconds,
                     figures.ranks == 1 ? "" : fmt::format("{} ranks of ", figures.ranks),
                     counted(figures.threads, "thread"), (memory >> 20) + 1,
                     figures.cluster.peak_memory_bytes.size() > 1 ? " on a rank" : "");
}

std::string to_json(const RunFigures& figures, const Query& query, const Progress& found) {
  return with_results(figures, {{"support", query.min_support},
                                {"patterns", found.patterns()},
                                {"most_edges", found.most_edges()}});
}

std::string to_json(const RunFigures& figures, const TreeCounts& counts) {
  return with_results(figures, {{"templates", counts.copies.size()},
                                {"colourings", counts.copies[0].samples()},
                                {"each_colouring",
                                 {{"operations", counts.operations},
                                  {"bytes_moved", counts.bytes_moved},
                                  {"table_bytes", counts.table_bytes}}}});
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

}  // namespace lode::internal
