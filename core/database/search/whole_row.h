#pragma once

#include <algorithm>
#include <bit>

#include "core/base/bits.h"
#include "core/database/embeddings/rows.h"
#include "core/pattern/extensions.h"

namespace lode::internal {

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
      std::uint32_t used = 0;
      graph_.any_run(source, [&](std::uint32_t run, std::uint32_t ordinal) {
        if (count_used(run, used)) visit({vertex, pattern_.vertex_count(), types[ordinal]});
        return false;
      });
      // Backward edges are looked for only if the image has more used neighbours than the pattern's
      // own edges account for, which is rare.
      if (used <= pattern_.degree(vertex)) continue;
      any_edge(source, pattern_.label(vertex), [&](Image target, TypeId type) {
        const CodeEdge edge{vertex, holder_of(target), type};
        if (!edge.forward() && can_join(pattern_, edge)) visit(edge);
        return false;
      });
    }
  }

  // Whether this embedding can take the edge. A forward edge counts only if it maps to a bridge.
  bool takes_safely(const CodeEdge& edge) const {
    const Image source = image(edge.from);
    return graph_.any_target(
        source, graph_.find_run(source, pattern_.types()[edge.type].ordinal), [&](Image target) {
          return edge.forward()
                     ? graph_.vertices[target].ring_system != graph_.vertices[source].ring_system &&
                           is_free(target)
                     : target == image(edge.to);
        });
  }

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

  std::uint8_t ring_system(Image vertex) const { return graph_.vertices[vertex].ring_system; }

  // These call test() for the neighbours of a graph's vertex until it returns true. The first takes
  // those by one type. The second takes all, with the types that lead to them.
  template <class Test>
  bool any_neighbour(Image source, TypeId type, const Test& test) const {
    return graph_.any_target(source, graph_.find_run(source, pattern_.types()[type].ordinal), test);
  }
  template <class Test>
  bool any_edge(Image source, LabelId label, const Test& test) const {
    const std::span<const TypeId> types = pattern_.types().leaving(label);
    return graph_.any_run(source, [&](std::uint32_t run, std::uint32_t ordinal) {
      return graph_.any_target(source, run,
                               [&](Image target) { return test(target, types[ordinal]); });
    });
  }

 private:
  // Adds the run's used targets to `used`, and says whether it has a free one too.
  bool count_used(std::size_t run, std::uint32_t& used) const {
    if (words_ == 0) {
      const std::span<const Image> targets = graph_.listed_targets(run);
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

  const Pattern& pattern_;
  const Segment& segment_;
  const Adjacency& graph_;
  std::size_t row_;
  std::size_t words_;
};

// Whether test(row) holds for all the rows of the segments.
template <class Test>
bool all_whole_rows(const Pattern& pattern, std::span<const Segment> segments, const Test& test) {
  for (const Segment& segment : segments) {
    for (std::uint32_t row = segment.starts[0]; row < segment.starts[segment.groups]; ++row) {
      if (!test(WholeRow(pattern, segment, row))) return false;
    }
  }
  return true;
}

}  // namespace lode::internal
