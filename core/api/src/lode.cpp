// The one-call interface of lode/lode.h, on top of the rest of the library.
#include "lode/lode.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/api/src/boundary.h"
#include "lode/mining.h"

namespace lode {
namespace {

// This interface has always been for simple graphs. A dataset's edges are sorted by their ends.
void refuse_parallel_edges(const Dataset& dataset) {
  for (std::size_t i = 0; dataset.info().kept_parallel_edges > 0; ++i) {
    const std::vector<Graph::Edge> edges = dataset.graph(i).edges;
    const auto pair = std::ranges::adjacent_find(
        edges, {}, [](const Graph::Edge& edge) { return std::pair(edge.from, edge.to); });
    if (pair == edges.end()) continue;
    internal::with_public_errors([&] {
      throw internal::InputError(fmt::format(
          "graph {} has two labels on the edge from {} to {}; keep one", i, pair->from, pair->to));
    });
  }
}

}  // namespace

bool mine(std::span<const Graph> graphs, const MineOptions& options,
          const std::function<void(const MinedPattern&)>& on_pattern) {
  const Run run({.threads = options.threads, .memory_limit = kNoMemoryLimit, .stop = options.stop});
  const MiningOptions mining{.support = options.support,
                             .top = options.top,
                             .closed = options.selection == MineOptions::Selection::kClosed,
                             .maximal = options.selection == MineOptions::Selection::kMaximal,
                             .shape = static_cast<Shape>(options.shape),
                             .min_edges = options.min_edges,
                             .max_edges = options.max_edges,
                             .max_vertices = options.max_vertices,
                             .setting = static_cast<Setting>(options.setting),
                             .occurrences = options.occurrences};
  bool is_in_callback = false;
  try {
    const Dataset dataset =
        make_dataset({.graphs = graphs}, {.directed = options.directed, .vertex_ids = false}, run);
    refuse_parallel_edges(dataset);
    // No pattern fits such bounds. Here that has always been an empty result, and not an error.
    if (options.min_edges > options.max_edges ||
        options.max_vertices < (options.min_edges > 0 ? 2 : 1)) {
      return true;
    }
    const auto pass_on = [&](const Pattern& pattern) {
      is_in_callback = true;
      on_pattern({pattern.graph, pattern.support, pattern.occurrences});
      is_in_callback = false;
    };
    return mine(dataset, mining, pass_on, run)->run->complete;
  } catch (const Stopped&) {
    if (is_in_callback) throw;
    return false;
  }
}

}  // namespace lode
