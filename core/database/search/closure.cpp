#include "core/database/search/closure.h"
#include <algorithm>
#include "core/database/search/counting.h"
#include "core/database/search/inheritance.h"
#include "core/database/search/ring_cut_off.h"
#include "core/database/search/size_cut_off.h"
#include "core/database/search/whole_rings.h"
#include "core/database/search/whole_row.h"
#include "core/pattern/extensions.h"

namespace lode::internal {
namespace {

void keep_distinct(std::vector<CodeEdge>& edges) {
  std::ranges::sort(edges, [](const CodeEdge& a, const CodeEdge& b) { return precedes(a, b); });
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
}

// An extension that misses at most `spare` graphs occurs in at least one of any `spare` + 1 graphs,
// so this collects the extensions of just that many. Returns false if they have too many rows, or
// if too few graphs have rows rather than a witness.
bool collect_extensions(const Pattern& pattern, std::span<const Segment> segments,
                        std::uint64_t spare, std::vector<CodeEdge>& edges) {
  constexpr std::uint32_t kMostRows = 64;
  std::uint32_t rows = 0;
  for (const Segment& segment : segments) {
    for (std::uint32_t group = 0; !segment.witnesses && group < segment.groups; ++group) {
      if ((rows += segment.starts[group + 1] - segment.starts[group]) > kMostRows) return false;
      for (std::uint32_t row = segment.starts[group]; row < segment.starts[group + 1]; ++row) {
        WholeRow(pattern, segment, row).for_each_extension([&](const CodeEdge& edge) {
          edges.push_back(edge);
        });
      }
      if (spare-- == 0) return true;
    }
  }
  return false;
}

bool every_row_takes(const CodeEdge& edge, const Pattern& pattern,
                     std::span<const Segment> segments) {
  return all_whole_rows(pattern, segments,
                        [&](const WholeRow& row) { return row.takes_safely(edge); });
}

// Whether the query's shape allows the edge in every descendant.
bool is_always_allowed(const CodeEdge& edge, const Query& query) {
  return edge.forward() ? query.shape != Shape::kPaths : query.shape == Shape::kGraphs;
}

// Where a pair can have several edges, another may cross the same bridge, so any edge between the
// same two vertices counts.
bool may_become(const CodeEdge& candidate, const CodeEdge& edge, const EdgeTypes& types) {
  return candidate.from == edge.from && candidate.to == edge.to &&
         (candidate.type == edge.type || types.allows_parallel_edges());
}

// The number of leading candidates whose subtrees can still add `edge`. A child inherits only its
// own candidate and the later ones.
std::size_t candidates_leading_to(const CodeEdge& edge, std::span<const Candidate> candidates,
                                  const EdgeTypes& types) {
  std::size_t count = candidates.size();
  while (count > 0 && !may_become(candidates[count - 1].extension.edge, edge, types)) --count;
  return count;
}

// The edges that may cause a cut-off, which are among those that the first row can take.
std::vector<CodeEdge>& list_cut_off_edges(const MiningContext& context, const Worker& worker,
                                          const Pattern& pattern,
                                          std::span<const Segment> segments) {
  std::vector<CodeEdge>& edges = context.scratch(worker).edges;
  edges.clear();
  if (pattern.edge_count() >= context.query.max_edges ||
      std::ranges::any_of(segments, &Segment::witnesses)) {
    return edges;
  }
  WholeRow(pattern, segments[0], segments[0].starts[0])
      .for_each_extension([&](const CodeEdge& edge) {
        if (is_always_allowed(edge, context.query) && keeps_rings_whole(context.types, edge) &&
            is_within_bounds(pattern, edge, context.query)) {
          edges.push_back(edge);
        }
      });
  return edges;
}

}  // namespace

std::span<const Candidate> find_any_extensions(const MiningContext& context, Worker& worker,
                                               Pattern& pattern, std::span<const Segment> segments,
                                               std::uint64_t min_support) {
  const std::uint64_t support = graphs_in(segments);
  if (support < min_support || pattern.edge_count() >= context.query.max_edges) return {};
  std::vector<CodeEdge>& edges = context.scratch(worker).edges;
  edges.clear();
  if (!collect_extensions(pattern, segments, support - min_support, edges)) {
    edges = all_extensions(pattern);
  }
  std::erase_if(
      edges, [&](const CodeEdge& edge) { return !is_within_bounds(pattern, edge, context.query); });
  keep_distinct(edges);
  const std::span<Extension> extensions = worker.arena().allocate<Extension>(edges.size());
  std::ranges::transform(edges, extensions.begin(), [&](const CodeEdge& edge) {
    return extension_in_whole_rows(pattern, edge);
  });
  return count_extensions(context, worker, pattern, segments, extensions, min_support,
                          {context.query.classes.least_focus});
}

bool is_subsumed(const MiningContext& context, Worker& worker, Pattern& pattern,
                 std::span<const Segment> segments, std::uint64_t needed) {
  if (context.query.whole_rings) {
    return is_subsumed_with_whole_rings(context, worker, pattern, segments, needed);
  }
  std::vector<CodeEdge>& recent = context.scratch(worker).subsuming_edges;
  for (auto known = recent.begin();
       known != recent.end() && pattern.edge_count() < context.query.max_edges; ++known) {
    const CodeEdge edge{known->from, known->forward() ? pattern.vertex_count() : known->to,
                        known->type};
    if (edge.from >= pattern.vertex_count() ||
        pattern.label(edge.from) != context.types[edge.type].labels.from ||
        !is_within_bounds(pattern, edge, context.query) ||
        (!edge.forward() && !can_join(pattern, edge))) {
      continue;
    }
    const Extension extension = extension_in_whole_rows(pattern, edge);
    if (count_extensions(context, worker, pattern, segments, {&extension, 1}, needed,
                         {context.query.classes.least_focus})
            .empty()) {
      continue;
    }
    std::rotate(recent.begin(), known, known + 1);
    return true;
  }
  const std::span<const Candidate> found =
      find_any_extensions(context, worker, pattern, segments, needed);
  if (found.empty()) return false;
  constexpr std::size_t kRecentEdges = 8;
  recent.insert(recent.begin(), found[0].extension.edge);
  recent.resize(std::min(recent.size(), kRecentEdges));
  return true;
}

bool is_cut_off_whole(const MiningContext& context, const Worker& worker, const Pattern& pattern,
                      const Branch& branch) {
  if (context.query.max_edges != kUnbounded || context.query.max_vertices != kUnbounded) {
    return false;
  }
  return std::ranges::any_of(
      list_cut_off_edges(context, worker, pattern, branch.segments), [&](const CodeEdge& edge) {
        const bool is_of_new_vertex =
            pattern.edges().back().forward() && edge.forward() && edge.from == pattern.rightmost();
        const auto leads_to_edge = [&](const Extension& other) {
          return may_become(other.edge, edge, context.types);
        };
        return !is_of_new_vertex && std::ranges::none_of(branch.inherited, leads_to_edge) &&
               every_row_takes(edge, pattern, branch.segments);
      });
}

std::optional<std::size_t> find_cut_off(const MiningContext& context, Worker& worker,
                                        const Pattern& pattern, std::span<const Segment> segments,
                                        std::span<const Candidate> candidates) {
  const std::span<const CodeEdge> edges = list_cut_off_edges(context, worker, pattern, segments);
  std::optional<std::size_t> cut_off;
  for (const CodeEdge& edge : edges) {
    const std::size_t leading = candidates_leading_to(edge, candidates, context.types);
    if (leading < cut_off.value_or(SIZE_MAX) && every_row_takes(edge, pattern, segments)) {
      cut_off = leading;
    }
  }
  // The dearer test is worth while only for subtrees that would be searched.
  const auto searched = [&] {
    std::size_t count = cut_off.value_or(candidates.size());
    while (count > 0 && !candidates[count - 1].minimal) --count;
    return count;
  };
  for (const CodeEdge& edge :
       context.query.shape == Shape::kGraphs ? edges : std::span<const CodeEdge>()) {
    const std::size_t most = searched();
    const std::size_t fewest = candidates_leading_to(edge, candidates, context.types);
    if (!edge.forward() || fewest >= most) continue;
    if (const std::size_t leading =
            candidates_around_ring(edge, pattern, segments, candidates, fewest, most);
        leading < most) {
      cut_off = leading;
    }
  }
  if (!cut_off) return std::nullopt;
  return candidates_reaching_bounds(context.query, pattern, segments, candidates, *cut_off);
}

std::vector<CodeEdge> find_safe_edges(const MiningContext& context, Worker& worker,
                                      const Pattern& pattern, std::span<const Segment> segments) {
  if (context.query.max_edges != kUnbounded) return {};
  std::vector<CodeEdge>& edges = list_cut_off_edges(context, worker, pattern, segments);
  if (context.query.max_vertices != kUnbounded) {
    std::erase_if(edges, std::mem_fn(&CodeEdge::forward));
  }
  std::erase_if(edges,
                [&](const CodeEdge& edge) { return !every_row_takes(edge, pattern, segments); });
  keep_distinct(edges);
  return edges;
}

std::optional<std::size_t> cut_off_by(std::span<const CodeEdge> safe_edges,
                                      std::span<const Candidate> candidates,
                                      const EdgeTypes& types) {
  std::optional<std::size_t> cut_off;
  for (const CodeEdge& edge : safe_edges) {
    cut_off = std::min(cut_off.value_or(SIZE_MAX), candidates_leading_to(edge, candidates, types));
  }
  return cut_off;
}

}  // namespace lode::internal
