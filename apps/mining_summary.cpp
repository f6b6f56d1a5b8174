#include "apps/mining_summary.h"

#include <fmt/core.h>

#include "apps/input.h"
#include "runtime/memory.h"

namespace lode {
namespace {

std::string why_nothing_was_found(const LoadedGraphs& input, const Query& query, Setting setting) {
  if (const std::uint64_t total = support_total(input, setting); query.min_support > total) {
    return fmt::format("support {} exceeds the {}", query.min_support,
                       counted_support(total, setting));
  }
  if (input.edges() == 0 && query.min_edges > 0) {
    return "the input has no edges; --min-edges 0 reports single vertices";
  }
  if (query.min_edges > 1) {
    return fmt::format("none within the size bounds has support {}; lower --support or --min-edges",
                       query.min_support);
  }
  return fmt::format("no {} has support {}; lower --support, or ignore some labels",
                     query.min_edges == 0 ? "vertex label" : "labelled edge", query.min_support);
}

}  // namespace

std::uint64_t support_total(const LoadedGraphs& input, Setting setting) {
  return setting == Setting::kDatabase ? input.graph_count : input.vertices;
}

std::string counted_support(std::uint64_t count, Setting setting) {
  return setting == Setting::kDatabase ? counted(count, "graph")
                                       : counted(count, "vertex", "vertices");
}

std::string describe_workers(const MiningFigures& figures) {
  const std::string threads = counted(figures.threads, "thread");
  return figures.ranks == 1 ? threads : fmt::format("{} ranks of {}", figures.ranks, threads);
}

std::string describe_memory(const ClusterFigures& cluster) {
  std::uint64_t most = peak_memory_bytes();
  for (const std::uint64_t bytes : cluster.peak_memory_bytes) most = std::max(most, bytes);
  return fmt::format("{} MiB{}", (most >> 20) + 1,
                     cluster.peak_memory_bytes.size() > 1 ? " on a rank" : "");
}

std::string describe_progress(const Progress& found, Setting setting) {
  const std::string patterns = counted(found.patterns(), "pattern");
  if (setting == Setting::kDatabase) {
    return fmt::format("mining: {}, up to {}", patterns, counted(found.most_edges(), "edge"));
  }
  return fmt::format("mining: {}; at {}, {} left", patterns, counted(found.edges_reached, "edge"),
                     counted(found.candidates_left, "candidate"));
}

void summarize_mining(const MiningFigures& figures, Setting setting, const std::string& result,
                      Console& console) {
  const std::uint64_t patterns = figures.found.patterns();
  console.note(fmt::format(
      "Found {}{} in {:.2f} s on {}; peak memory {}.", counted(patterns, "pattern"),
      patterns == 0 ? "" : " of up to " + counted(figures.found.most_edges(), "edge"),
      figures.total_seconds, describe_workers(figures), describe_memory(figures.cluster)));
  if (figures.query.lower_bounds && patterns > 0) {
    console.note("The supports are lower bounds: counting stopped at the threshold.");
  }
  if (figures.run.runtime.complete) {
    if (patterns == 0) {
      console.note(fmt::format("No patterns: {}.",
                               why_nothing_was_found(figures.input, figures.query, setting)));
    }
    return;
  }
  console.note(fmt::format("{}: the {} is partial. Each pattern found is whole and right.",
                           console.stop_reason().value_or(Ending{}).cause, result));
  if (const std::uint32_t reached = figures.found.edges_reached;
      reached > std::max(1U, figures.query.min_edges)) {
    console.note(fmt::format("It is complete up to {}, so --max-edges {} would end.",
                             counted(reached - 1, "edge"), reached - 1));
  }
}

}  // namespace lode
