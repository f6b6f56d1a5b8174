#include "core/database/embeddings/seeding.h"

#include <algorithm>

#include "core/base/prefetch.h"

namespace lode::internal {
namespace {

constexpr std::uint32_t kSeedsAhead = 16;

struct SeedRange {
  const GraphStore* store;
  std::span<const Image> seeds;
};

// Cuts a label's seeds into ranges of about one segment each, without splitting a graph.
std::vector<SeedRange> seed_ranges(const MiningContext& context, LabelId label, GraphId first_graph,
                                   GraphId end_graph) {
  std::vector<SeedRange> ranges;
  for (const GraphStore& store : context.stores) {
    const auto first_from = [&, seeds = store.seeds_of(label)](GraphId id) {
      const auto graph = std::ranges::lower_bound(store.graphs.begin(), store.graphs.end() - 1, id,
                                                  {}, &GraphStore::Graph::id);
      return std::ranges::lower_bound(seeds, graph->first_vertex);
    };
    for (std::span<const Image> rest(first_from(first_graph), first_from(end_graph));
         !rest.empty();) {
      const std::uint32_t last =
          store.graph_of(rest[std::min<std::size_t>(context.tuning.segment_rows, rest.size()) - 1]);
      const auto end = std::ranges::lower_bound(rest, store.graphs[last + 1].first_vertex);
      ranges.push_back({&store, {rest.begin(), end}});
      rest = {end, rest.end()};
    }
  }
  return ranges;
}

Segment seed_rows(const SeedRange& range, Pieces& pieces) {
  const GraphStore& store = *range.store;
  const std::span<const Image> seeds = range.seeds;
  const std::size_t words = words_of(store.form);
  std::uint32_t graph = store.graph_of(seeds.front());
  const std::size_t most_groups =
      std::min<std::size_t>(seeds.size(), store.graph_of(seeds.back(), graph) - graph + 1);
  const auto graphs = pieces.allocate<std::uint32_t>(most_groups);
  const auto starts = pieces.allocate<std::uint32_t>(most_groups + 1);
  const auto hints = pieces.allocate<TypeMask>(most_groups);
  const auto free = pieces.allocate<std::uint64_t>(seeds.size() * words);
  const auto images = pieces.allocate<Image>(seeds.size());
  std::ranges::fill(free, UINT64_MAX);
  std::uint32_t groups = 0;
  for (std::uint32_t row = 0; row < seeds.size(); ++row) {
    if (groups == 0 || seeds[row] >= store.graphs[graph + 1].first_vertex) {
      graphs[groups] = graph = store.graph_of(seeds[row], graph);
      starts[groups] = row;
      hints[groups++] = 0;
    }
    if (row + kSeedsAhead < seeds.size()) {
      fetch_soon(&store.vertices[seeds[row + kSeedsAhead]]);
    }
    const StoredVertex& vertex = store.vertices[seeds[row]];
    hints[groups - 1] |= vertex.types;
    images[row] = seeds[row];
    if (words > 0) free[row * words + vertex.bit / 64] &= ~(std::uint64_t{1} << (vertex.bit % 64));
  }
  starts[groups] = static_cast<std::uint32_t>(seeds.size());
  return {.store = &store,
          .adjacency = &store.adjacency,
          .witnesses = false,
          .groups = groups,
          .graphs = graphs.data(),
          .starts = starts.data(),
          .hints = hints.data(),
          .free = free.data(),
          .images = images.data(),
          .columns = 1,
          .column_length = images.size()};
}

}  // namespace

std::span<Segment> seed_segments(const MiningContext& context, Worker& worker, LabelId label,
                                 GraphId begin, GraphId end, Arena& arena) {
  const std::vector<SeedRange> ranges = seed_ranges(context, label, begin, end);
  std::uint64_t rows = 0;
  for (const SeedRange& range : ranges) rows += range.seeds.size();
  const std::span<Segment> segments = arena.allocate<Segment>(ranges.size());
  Pieces pieces(worker, arena, context.tuning, rows);
  pieces.for_each(ranges.size(),
                  [&](std::size_t i, Worker&) { segments[i] = seed_rows(ranges[i], pieces); });
  return segments;
}

Branch seed_branch(const MiningContext& context, Worker& worker, LabelId label, Arena& arena) {
  const std::span<Segment> segments = seed_segments(context, worker, label, 0, UINT32_MAX, arena);
  if (context.query.shape != Shape::kGraphs) return {segments, {}};
  const std::span<const TypeId> loops = context.types.loops_at(label, 0);
  const std::span<Extension> extensions = arena.allocate<Extension>(loops.size());
  list_loops(context.types, loops, 0, extensions);
  return {segments, extensions};
}

}  // namespace lode::internal
