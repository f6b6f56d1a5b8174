#include "core/database/search/inheritance.h"

#include <algorithm>
#include <numeric>
#include "core/pattern/extensions.h"

namespace lode::internal {
namespace {

// Gives a column to each vertex that an extension needs; the other vertices leave the rows.
// `rightmost_stays` says that column 0 still holds the same vertex.
std::span<const std::uint32_t> renumber_columns(std::span<Extension> extensions,
                                                bool rightmost_stays, Arena& arena) {
  const std::span<std::uint32_t> kept = arena.allocate<std::uint32_t>(extensions.size());
  auto end = kept.begin();
  for (Extension& extension : extensions) {
    if (extension.edge.is_loop() || (rightmost_stays && extension.column == 0)) continue;
    const auto place = std::find(kept.begin(), end, extension.column);
    if (place == end) *end++ = extension.column;
    extension.column = static_cast<std::uint32_t>(place - kept.begin()) + 1;
  }
  return {kept.begin(), end};
}

std::span<const std::uint32_t> keep_all_columns(std::span<Extension> extensions,
                                                bool rightmost_stays, std::uint32_t child_vertices,
                                                Arena& arena) {
  const std::span<std::uint32_t> kept = arena.allocate<std::uint32_t>(child_vertices - 1);
  std::iota(kept.begin(), kept.end(), rightmost_stays ? 1 : 0);
  for (Extension& extension : extensions) {
    extension.column += rightmost_stays || extension.edge.is_loop() ? 0 : 1;
  }
  return kept;
}

// A backward edge from the new vertex to an older one is the reverse of a forward edge from that
// older vertex, so it can be frequent only if that forward edge was a candidate.
std::size_t list_backward_edges(const EdgeTypes& types, std::span<const Candidate> from_child,
                                std::span<Extension> buffer) {
  const CodeEdge& added = from_child[0].extension.edge;
  const EdgeType& added_type = types[added.type];
  std::size_t count = 0;
  for (const Candidate& candidate : from_child) {
    const Extension& forward = candidate.extension;
    const EdgeType& type = types[forward.edge.type];
    if (type.labels.to != added_type.labels.to) continue;
    if (forward.edge.from == added.from && !types.can_be_parallel(forward.edge.type, added.type)) {
      continue;
    }
    buffer[count++] = {
        {added.to, forward.edge.from, type.reverse}, types[type.reverse].ordinal, forward.column};
  }
  if (count > 1) {
    std::ranges::sort(buffer.first(count), {}, [](const Extension& item) {
      return pack_pair(item.edge.to, item.edge.type);
    });
  }
  return count;
}

}  // namespace

std::span<Extension> inherit_extensions(const MiningContext& context,
                                        std::span<const Candidate> from_child, const Pattern& child,
                                        Arena& arena) {
  const bool forward = from_child[0].extension.edge.forward();
  const bool closes_cycles = forward && context.query.shape == Shape::kGraphs;
  const std::span<const TypeId> loops =
      closes_cycles ? context.types.loops_at(child.label(child.rightmost()), child.edges()[0].type)
                    : std::span<const TypeId>();
  const auto buffer = arena.allocate<Extension>(2 * from_child.size() + loops.size());
  const std::uint32_t child_vertices = child.vertex_count();
  std::size_t count = closes_cycles ? list_backward_edges(context.types, from_child, buffer) : 0;
  count += list_loops(context.types, loops, child.rightmost(), buffer.subspan(count));
  // A forward edge can be added again, to another new vertex. A backward edge cannot.
  const bool repeats = forward && from_child[0].extension.mask.repeats;
  for (const Candidate& candidate : from_child.subspan(repeats ? 0 : 1)) {
    Extension extension = candidate.extension;
    if (extension.edge.forward()) {
      extension.edge.to = child_vertices;
      if (forward &&
          context.types[extension.edge.type].labels.to == child.label(child.rightmost())) {
        extension.fits_every_row = false;
      }
      if (!is_within_bounds(child, extension.edge, context.query)) continue;
    }
    buffer[count++] = extension;
  }
  return buffer.first(count);
}

Inheritance inherit(const MiningContext& context, std::span<const Candidate> from_child,
                    const Pattern& child, Arena& arena) {
  const bool forward = from_child[0].extension.edge.forward();
  const std::span<Extension> extensions = inherit_extensions(context, from_child, child, arena);
  return {extensions, context.keeps_whole_rows
                          ? keep_all_columns(extensions, !forward, child.vertex_count(), arena)
                          : renumber_columns(extensions, !forward, arena)};
}

}  // namespace lode::internal
