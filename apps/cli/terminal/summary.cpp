#include "apps/cli/terminal/summary.h"

#include <fmt/format.h>

namespace lode::cli {
namespace {

void summarize_distribution(const DatasetInfo& input, Console& console) {
  const std::string ranks = counted(input.ranks, "rank");
  if (input.distribution == Distribution::kPatterns) {
    if (input.ranks > 1) console.note(fmt::format("Each of {} holds all of it.", ranks));
  } else if (input.setting == Setting::kDatabase) {
    console.note(fmt::format("It is split into shards on {}.", ranks));
  } else {
    console.note(fmt::format("It is split into {} on {}, with {} cut.",
                             counted(input.parts, "part"), ranks,
                             counted(input.cut_edges, "edge")));
  }
}

}  // namespace

std::string counted(std::uint64_t count, std::string_view singular, std::string_view plural) {
  if (count == 1) return fmt::format("1 {}", singular);
  return plural.empty() ? fmt::format("{} {}s", count, singular)
                        : fmt::format("{} {}", count, plural);
}

std::string_view name_of(Setting setting) {
  return setting == Setting::kDatabase ? "database" : "network";
}

void summarize_input(const DatasetInfo& input, const ReadOptions& options, Console& console) {
  console.note(
      fmt::format("Read {} ({}) as {} {}: {}, {}, {}, {}, {}.", input.name, input.format,
                  input.directed ? "a directed" : "an undirected", name_of(input.setting),
                  counted(input.graphs, "graph"), counted(input.vertices, "vertex", "vertices"),
                  counted(input.edges, "edge"), counted(input.vertex_labels, "vertex label"),
                  counted(input.edge_labels, "edge label")));
  if (input.repeated_edges + input.self_loops > 0) {
    console.note(fmt::format("Merged {} and dropped {}.",
                             counted(input.repeated_edges, "repeated edge"),
                             counted(input.self_loops, "self-loop")));
  }
  if (input.parallel_edges > 0) {
    console.note(fmt::format("{} {}.",
                             options.parallel_edges == ParallelEdges::kJoin ? "Joined" : "Dropped",
                             counted(input.parallel_edges, "parallel edge")));
  }
  if (input.kept_parallel_edges > 0) {
    console.note(fmt::format("Kept {}, with a further label on a pair; see --parallel-edges{}.",
                             counted(input.kept_parallel_edges, "parallel edge"),
                             input.directed ? "" : " and --directed"));
  }
  summarize_distribution(input, console);
}

std::string describe_cost(const RunSummary& run) {
  return fmt::format("in {:.2f} s on {}{}; peak memory {} MiB{}", run.seconds,
                     run.ranks == 1 ? "" : fmt::format("{} ranks of ", run.ranks),
                     counted(run.threads, "thread"), (run.peak_memory_bytes >> 20) + 1,
                     run.ranks > 1 && run.complete ? " on a rank" : "");
}

std::string describe_progress(const Progress& progress) {
  using enum Progress::Stage;
  const std::string patterns = counted(progress.patterns, "pattern");
  switch (progress.stage) {
    case kReading:
      return "reading the input";
    case kFindingTop:
      return "finding the best patterns";
    case kMiningDatabase:
      return fmt::format("mining: {}, up to {}", patterns, counted(progress.most_edges, "edge"));
    case kMiningNetwork:
      return fmt::format("mining: {}; at {}, {} left", patterns, counted(progress.level, "edge"),
                         counted(progress.candidates_left, "candidate"));
    case kCountingTests:
      return fmt::format("counting the tests: {} of support {} or more", patterns,
                         progress.support);
    case kMatching:
      return "matching";
    case kCounting:
      return fmt::format(
          "counting: {} left; sample {} of {}{}", counted(progress.templates_left, "template"),
          progress.iterations, progress.planned_iterations,
          progress.error > 0 ? fmt::format(", error {:.2g}%", 100 * progress.error) : "");
    case kDrawing:
      return "drawing";
    case kGenerating:
      return "generating";
    case kPartitioning:
      return "partitioning";
    case kSimulating:
      return "simulating";
    default:
      return "";  // While results are written, the line could be drawn through them.
  }
}

}  // namespace lode::cli
