#include "core/database/search/whole_rings.h"

#include <numeric>

#include "core/database/search/branching.h"
#include "core/database/search/closure.h"
#include "core/database/search/counting.h"
#include "core/database/search/inheritance.h"
#include "core/pattern/extensions.h"

namespace lode::internal {
namespace {

// The ring edges from the newest vertex: to a further one, or back to one of the first
// `old_vertices`.
std::span<Extension> list_ring_edges(const Pattern& pattern, VertexId old_vertices,
                                     const Query& query, Arena& arena) {
  std::vector<CodeEdge> edges;
  const VertexId from = pattern.rightmost();
  for (const TypeId type : pattern.types().leaving(pattern.label(from))) {
    if (!pattern.types()[type].is_on_ring || pattern.types().is_loop(type)) continue;
    if (pattern.vertex_count() < query.max_vertices) edges.push_back({from, from + 1, type});
    for (VertexId to = 0; to < old_vertices; ++to) {
      if (pattern.label(to) == pattern.types()[type].labels.to &&
          can_join(pattern, {from, to, type})) {
        edges.push_back({from, to, type});
      }
    }
  }
  std::ranges::sort(edges, precedes);
  const std::span<Extension> extensions = arena.allocate<Extension>(edges.size());
  std::ranges::transform(edges, extensions.begin(), [&](const CodeEdge& edge) {
    return extension_in_whole_rows(pattern, edge);
  });
  return extensions;
}

// Follows paths of ring edges depth first. It keeps its own stack, as a ring may be of any size.
bool closes_a_path(const MiningContext& context, Worker& worker, Pattern pattern,
                   std::span<const Segment> segments, std::span<const Candidate> starts,
                   std::uint64_t needed) {
  struct Step {
    Arena::Mark mark;
    std::span<const Segment> segments;
    std::span<const Candidate> untried;
  };
  Arena& arena = worker.arena();
  const VertexId old_vertices = pattern.vertex_count();
  std::vector<Step> steps{{arena.mark(), segments, starts}};
  while (!steps.empty()) {
    worker.check_cancelled();
    Step& step = steps.back();
    // A path needs one more edge to close.
    if (step.untried.empty() || pattern.edge_count() + 2 > context.query.max_edges) {
      arena.release(step.mark);
      steps.pop_back();
      if (!steps.empty()) pattern.pop();
      continue;
    }
    const Candidate& candidate = step.untried[0];
    step.untried = step.untried.subspan(1);
    const Arena::Mark mark = arena.mark();
    const std::span<std::uint32_t> kept = arena.allocate<std::uint32_t>(pattern.vertex_count());
    std::iota(kept.begin(), kept.end(), 0);
    pattern.push(candidate.extension.edge);
    const std::span<const Segment> rows =
        child_segments(context, worker, pattern, step.segments, candidate, kept, arena);
    const std::span<const Candidate> next =
        count_extensions(context, worker, pattern, rows,
                         list_ring_edges(pattern, old_vertices, context.query, arena), needed,
                         {context.query.classes.least_focus});
    if (!next.empty() && !next[0].extension.edge.forward()) {
      arena.release(steps[0].mark);
      return true;
    }
    steps.push_back({mark, rows, next});
  }
  return false;
}

}  // namespace

VertexId deepest_open_vertex(const Pattern& pattern, std::vector<std::uint32_t>& buffer) {
  std::vector<std::uint32_t>& is_open = buffer;
  is_open.assign(pattern.vertex_count(), 0);
  for (const CodeEdge& edge : pattern.edges()) {
    if (edge.forward()) is_open[edge.to] = pattern.types()[edge.type].is_on_ring ? 1 : 0;
    for (VertexId vertex = edge.from; vertex > edge.to; vertex = pattern.parent(vertex)) {
      is_open[vertex] = 0;
    }
  }
  VertexId deepest = pattern.rightmost();
  while (deepest > 0 && is_open[deepest] == 0) --deepest;
  return deepest;
}

bool can_close_rings(const Pattern& pattern, VertexId open_vertex, const Query& query,
                     std::span<const Candidate> from_child) {
  const CodeEdge& added = from_child[0].extension.edge;
  if (!added.forward()) return true;
  const auto may_close = [&](const Candidate& candidate) {
    const CodeEdge& edge = candidate.extension.edge;
    return edge.from >= open_vertex && pattern.types()[edge.type].is_on_ring;
  };
  const bool opens = pattern.types()[added.type].is_on_ring;
  if (!opens && open_vertex == 0) return true;
  return query.shape == Shape::kGraphs && pattern.edge_count() + 2 <= query.max_edges &&
         added.from >= open_vertex && std::ranges::any_of(from_child, may_close);
}

bool is_subsumed_with_whole_rings(const MiningContext& context, Worker& worker, Pattern& pattern,
                                  std::span<const Segment> segments, std::uint64_t needed) {
  const std::span<const Candidate> found =
      find_any_extensions(context, worker, pattern, segments, needed);
  const auto is_whole = [&](const Candidate& candidate) {
    return keeps_rings_whole(context.types, candidate.extension.edge);
  };
  return std::ranges::any_of(found, is_whole) ||
         (context.query.shape == Shape::kGraphs &&
          closes_a_path(context, worker, pattern, segments, found, needed));
}

}  // namespace lode::internal
