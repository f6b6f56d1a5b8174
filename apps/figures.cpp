#include "apps/figures.h"

#include <fstream>
#include <nlohmann/json.hpp>

namespace lode {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kStatsVersion = 1;

Json to_json(const LoadedGraphs& input) {
  return {{"graphs", input.graphs.size()},
          {"vertices", input.graphs.labels.size()},
          {"edges", input.graphs.edges.size()},
          {"vertex_labels", input.graphs.vertex_labels.size()},
          {"edge_labels", input.graphs.edge_labels.size()},
          {"directed", input.graphs.directed},
          {"repeated_edges", input.repeated_edges},
          {"parallel_edges", input.parallel_edges},
          {"self_loops", input.self_loops}};
}

Json to_json(const WorkerStats& worker) {
  return {{"tasks", worker.tasks},
          {"bytes_handed_over", worker.bytes_handed_over},
          {"arena_peak_bytes", worker.arena_peak_bytes}};
}

}  // namespace

// getrusage() is no use here: its figure is inherited from the process that started this one.
std::uint64_t peak_memory_bytes() {
  std::ifstream status("/proc/self/status");
  std::uint64_t kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kibibytes;
  }
  return kibibytes << 10;
}

std::string to_json(const MiningFigures& figures) {
  Json workers = Json::array();
  for (const WorkerStats& worker : figures.run.runtime.workers) workers.push_back(to_json(worker));
  const Json stats = {{"version", kStatsVersion},
                      {"setting", "database"},
                      {"input", to_json(figures.input)},
                      {"support", figures.query.min_support},
                      {"patterns", figures.found.patterns()},
                      {"most_edges", figures.found.most_edges()},
                      {"complete", figures.run.runtime.complete},
                      {"threads", figures.threads},
                      {"instruction_set", figures.run.instruction_set},
                      {"seconds",
                       {{"read", figures.read_seconds},
                        {"index", figures.run.index_seconds},
                        {"search", figures.run.search_seconds},
                        {"total", figures.total_seconds}}},
                      {"peak_memory_bytes", peak_memory_bytes()},
                      {"workers", workers}};
  return stats.dump(2) + "\n";
}

}  // namespace lode
