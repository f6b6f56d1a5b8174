#include "apps/input.h"

#include <fmt/core.h>

namespace lode {

LoadedGraphs read_input(const InputArguments& input, const Parallel& parallel, Console& console) {
  const Console::Activity activity(console, [] { return "reading the input"; });
  LoadedGraphs loaded = load_graphs(input.path, input.options, parallel);
  for (const std::string& warning : loaded.warnings) console.warn(warning);
  return loaded;
}

void summarize_input(const LoadedGraphs& loaded, const InputArguments& input,
                     std::string_view setting, Console& console) {
  const GraphSet& graphs = loaded.graphs;
  console.note(fmt::format(
      "Read {} as {} {}: {}, {}, {}, {}, {}.", input.path == "-" ? "standard input" : input.path,
      graphs.directed ? "a directed" : "an undirected", setting, counted(graphs.size(), "graph"),
      counted(graphs.labels.size(), "vertex", "vertices"), counted(graphs.edges.size(), "edge"),
      counted(graphs.vertex_labels.size(), "vertex label"),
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

std::string counted(std::uint64_t count, std::string_view singular, std::string_view plural) {
  if (count == 1) return fmt::format("1 {}", singular);
  return plural.empty() ? fmt::format("{} {}s", count, singular)
                        : fmt::format("{} {}", count, plural);
}

}  // namespace lode
