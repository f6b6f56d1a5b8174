#include "core/database/search/closure.h"
#include <algorithm>
#include <bit>
#include "core/base/bits.h"
#include "core/database/search/counting.h"
#include "core/database/search/inheritance.h"
#include "core/pattern/extensions.h"

namespace lode::internal {
namespace {

// One row, read as the embedding that it stands for.
class WholeRow {
 public:
  WholeRow(const Pattern& pattern, const Segment& segment, std::uint32_t row)
      : pattern_(pattern),
        segment_(segment),
        graph_(*segment.adjacency),
        row_(row),
        words_(words_of(segment.form())) {}

  // Calls visit(edge) for each edge that the embedding can take.
  template <class Visit>
  void for_each_extension(const Visit& visit) const {
    for (VertexId vertex = 0; vertex < pattern_.vertex_count(); ++vertex) {
      const Image source = image(vertex);
      const std::span<const TypeId> types = pattern_.types().leaving(pattern_.label(vertex));
      const std::uint32_t first = graph_.vertices[source].first_run;
      const std::uint32_t end = graph_.vertices[source + 1].first_run;
      std::uint32_t used = 0;
      for (std::uint32_t run = first; run < end; ++run) {
        if (count_used(run, used)) {
          visit({vertex, pattern_.vertex_count(), types[graph_.runs[run].ordinal]});
        }
      }
      // Backward edges are looked for only if the image has more used neighbours than the pattern's
      // own edges account for, which is rare.
      for (std::uint32_t run = first; used > pattern_.degree(vertex) && run < end; ++run) {
        any_target(source, run, [&](Image target) {
          const CodeEdge edge{vertex, holder_of(target), types[graph_.runs[run].ordinal]};
          if (!edge.forward() && can_join(pattern_, edge)) visit(edge);
          return false;
        });
      }
    }
  }

  // Whether this embedding can take the edge. A forward edge counts only if it maps to a bridge.
  bool takes_safely(const CodeEdge& edge) const {
    const Image source = image(edge.from);
    return any_target(
        source, graph_.find_run(source, pattern_.types()[edge.type].ordinal), [&](Image target) {
          return edge.forward()
                     ? graph_.vertices[target].ring_system != graph_.vertices[source].ring_system &&
                           is_free(target)
                     : target == image(edge.to);
        });
  }

 private:
  Image image(VertexId vertex) const {
    return segment_.column(words_ == 0 ? vertex : pattern_.rightmost() - vertex)[row_];
  }

  VertexId holder_of(Image target) const {
    VertexId vertex = 0;
    while (vertex < pattern_.vertex_count() && image(vertex) != target) ++vertex;
    return vertex;
  }

  bool is_free(Image target) const {
    if (words_ == 0) return holder_of(target) == pattern_.vertex_count();
    const std::size_t bit = graph_.vertices[target].bit;
    return (segment_.free[row_ * words_ + bit / 64] >> (bit % 64) & 1) != 0;
  }

  // Adds the run's used targets to `used`, and says whether it has a free one too.
  bool count_used(std::size_t run, std::uint32_t& used) const {
    if (words_ == 0) {
      const std::span<const Image> targets = segment_.store->targets_of(run);
      std::uint32_t taken = 0;
      for (VertexId vertex = 0; vertex < pattern_.vertex_count(); ++vertex) {
        taken += std::ranges::binary_search(targets, image(vertex)) ? 1 : 0;
      }
      used += taken;
      return taken < targets.size();
    }
    std::uint64_t any_free = 0;
    for (std::size_t word = 0; word < words_; ++word) {
      const std::uint64_t targets = graph_.target_words[run * words_ + word];
      any_free |= targets & segment_.free[row_ * words_ + word];
      used += count_bits(targets & ~segment_.free[row_ * words_ + word]);
    }
    return any_free != 0;
  }

  template <class Test>
  bool any_target(Image source, std::size_t run, const Test& test) const {
    if (words_ == 0) return std::ranges::any_of(segment_.store->targets_of(run), test);
    const Image component = source - graph_.vertices[source].bit;
    for (std::size_t word = 0; word < words_; ++word) {
      for (std::uint64_t rest = graph_.target_words[run * words_ + word]; rest != 0;
           rest = without_lowest_bit(rest)) {
        if (test(component + static_cast<Image>(64 * word) +
                 static_cast<Image>(std::countr_zero(rest)))) {
          return true;
        }
      }
    }
    return false;
  }

  const Pattern& pattern_;
  const Segment& segment_;
  const Adjacency& graph_;
  std::size_t row_;
  std::size_t words_;
};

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
  for (const Segment& segment : segments) {
    for (std::uint32_t row = segment.starts[0]; row < segment.starts[segment.groups]; ++row) {
      if (!WholeRow(pattern, segment, row).takes_safely(edge)) return false;
    }
  }
  return true;
}

// Whether the query's bounds allow the edge in every descendant.
bool is_always_allowed(const CodeEdge& edge, const Query& query) {
  return edge.forward() ? query.max_vertices == kUnbounded && query.shape != Shape::kPaths
                        : query.shape == Shape::kGraphs;
}

// The number of leading candidates whose subtrees can still add `edge`. A child inherits only its
// own candidate and the later ones. Where a pair can have several edges, another may cross
// the same bridge, so any edge between the same two vertices counts.
std::size_t candidates_leading_to(const CodeEdge& edge, std::span<const Candidate> candidates,
                                  const EdgeTypes& types) {
  std::size_t count = candidates.size();
  const auto is_rival = [&](const CodeEdge& other) {
    return other.from == edge.from && other.to == edge.to &&
           (other.type == edge.type || types.allows_parallel_edges());
  };
  while (count > 0 && !is_rival(candidates[count - 1].extension.edge)) --count;
  return count;
}

// The edges that may cause a cut-off, which are among those that the first row can take.
std::vector<CodeEdge>& list_cut_off_edges(const MiningContext& context, const Worker& worker,
                                          const Pattern& pattern,
                                          std::span<const Segment> segments) {
  std::vector<CodeEdge>& edges = context.scratch(worker).edges;
  edges.clear();
  if (context.query.max_edges != kUnbounded || std::ranges::any_of(segments, &Segment::witnesses)) {
    return edges;
  }
  WholeRow(pattern, segments[0], segments[0].starts[0])
      .for_each_extension([&](const CodeEdge& edge) {
        if (is_always_allowed(edge, context.query)) edges.push_back(edge);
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
  return count_extensions(context, worker, pattern, segments, extensions, min_support);
}

std::optional<std::size_t> find_cut_off(const MiningContext& context, Worker& worker,
                                        const Pattern& pattern, std::span<const Segment> segments,
                                        std::span<const Candidate> candidates) {
  std::optional<std::size_t> cut_off;
  for (const CodeEdge& edge : list_cut_off_edges(context, worker, pattern, segments)) {
    const std::size_t leading = candidates_leading_to(edge, candidates, context.types);
    if (leading < cut_off.value_or(SIZE_MAX) && every_row_takes(edge, pattern, segments)) {
      cut_off = leading;
    }
  }
  return cut_off;
}

std::vector<CodeEdge> find_safe_edges(const MiningContext& context, Worker& worker,
                                      const Pattern& pattern, std::span<const Segment> segments) {
  std::vector<CodeEdge>& edges = list_cut_off_edges(context, worker, pattern, segments);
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
