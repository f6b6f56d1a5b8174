#include "apps/cli/terminal/input.h"

#include <fmt/core.h>
#include "core/base/error.h"
#include "core/mining/run.h"

namespace lode::internal {
namespace {

void tell_assumptions(const LoadedGraphs& loaded, Console& console) {
  for (const std::string& note : loaded.notes) console.note(note);
  for (const std::string& warning : loaded.warnings) console.warn(warning);
  if (loaded.skipped > 0) console.warn("skipped " + counted(loaded.skipped, "invalid record"));
}

}  // namespace

LoadedGraphs read_input(const InputArguments& input, const Parallel& parallel, Console& console) {
  const Console::Activity activity(console, [] { return "reading the input"; });
  LoadedGraphs loaded = load_graphs(input.path, input.options, parallel);
  tell_assumptions(loaded, console);
  return loaded;
}

LocalInput read_share(const InputArguments& input, std::optional<Setting> setting,
                      const SpreadArguments& arguments, const DistributedContext& spread,
                      const RuntimeOptions& runtime, Console& console, std::uint64_t memory_bytes) {
  const Console::Activity activity(console, [] { return "reading the input"; });
  LocalInput share =
      load_local_input({input.path, input.options, setting, arguments.distribution(), memory_bytes},
                       spread, parallel_of(runtime));
  tell_assumptions(share.loaded, console);
  summarize_input(share.loaded, input, name_of(share.setting), console);
  arguments.check(share);

  const std::string on_ranks = counted(spread.cluster.size(), "rank");
  if (share.distribution == Distribution::kPatterns) {
    if (spread.cluster.size() > 1) {
      console.note(fmt::format("Each of {} holds all of it.", on_ranks));
    }
  } else if (share.setting == Setting::kDatabase) {
    console.note(fmt::format("It is split into shards on {}.", on_ranks));
  } else {
    console.note(fmt::format("It is split into {} on {}, with {} cut.",
                             counted(share.part.partition.parts(), "part"), on_ranks,
                             counted(share.part.cut_edges, "edge")));
  }
  return share;
}

void summarize_input(const LoadedGraphs& loaded, const InputArguments& input,
                     std::string_view setting, Console& console) {
  const GraphSet& graphs = loaded.graphs;
  console.note(fmt::format(
      "Read {} ({}) as {} {}: {}, {}, {}, {}, {}.",
      input.path == "-" ? "standard input" : input.path, loaded.format,
      graphs.directed ? "a directed" : "an undirected", setting,
      counted(loaded.graph_count, "graph"), counted(loaded.vertices, "vertex", "vertices"),
      counted(loaded.edges(), "edge"), counted(graphs.vertex_labels.size(), "vertex label"),
      counted(graphs.edge_labels.size(), "edge label")));
  if (loaded.repeated_edges + loaded.self_loops > 0) {
    console.note(fmt::format("Merged {} and dropped {}.",
                             counted(loaded.repeated_edges, "repeated edge"),
                             counted(loaded.self_loops, "self-loop")));
  }
  if (loaded.parallel_edges > 0) {
    const bool joined = input.options.graph.parallel_edges == ParallelEdges::kJoin;
    console.note(fmt::format("{} {}.", joined ? "Joined" : "Dropped",
                             counted(loaded.parallel_edges, "parallel edge")));
  }
}

void warn_of_absent_labels(const Dictionary& wanted, const Dictionary& present,
                           std::string_view kind, Console& console) {
  std::vector<std::string_view> absent;
  for (LabelId label = 0; label < wanted.size(); ++label) {
    if (!present.find(wanted.text(label))) absent.push_back(wanted.text(label));
  }
  if (absent.empty()) return;
  console.warn(
      fmt::format("no {0} of the input has the label {1}{2}, so nothing with that can be found; "
                  "see --ignore-{0}-labels",
                  kind, quoted_excerpt(absent[0]),
                  absent.size() > 1 ? " or " + counted(absent.size() - 1, "other") : ""));
}

std::string counted(std::uint64_t count, std::string_view singular, std::string_view plural) {
  if (count == 1) return fmt::format("1 {}", singular);
  return plural.empty() ? fmt::format("{} {}s", count, singular)
                        : fmt::format("{} {}", count, plural);
}

}  // namespace lode::internal
