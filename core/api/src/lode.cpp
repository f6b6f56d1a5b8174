// The one-call interface of lode/lode.h, on top of the rest of the library.
#include "lode/lode.h"

#include "lode/mining.h"

namespace lode {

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
