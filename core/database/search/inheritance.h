#pragma once

#include <span>

#include "core/database/embeddings/rows.h"
#include "core/database/mining_context.h"

namespace lode::internal {

inline Extension extension_in_whole_rows(const Pattern& pattern, const CodeEdge& edge) {
  const VertexId last = pattern.rightmost();
  return {edge, pattern.types()[edge.type].ordinal, last - (edge.forward() ? edge.from : edge.to),
          last - edge.from};
}

struct Inheritance {
  std::span<const Extension> extensions;
  // The parent's columns that the child's bit-set rows keep, after the rightmost vertex's.
  std::span<const std::uint32_t> kept_columns;
};

// The child's possible extensions, apart from the forward edges of a new vertex. Support is
// anti-monotone, so each was a candidate of the parent. One that precedes the child's own in DFS
// order would give a code that is not minimal, so `from_child` is the tail of the parent's
// candidates that starts with the child's own. The result is on `arena`, and uses the parent's
// column numbers.
std::span<Extension> inherit_extensions(const MiningContext& context,
                                        std::span<const Candidate> from_child, const Pattern& child,
                                        Arena& arena);

// The same, with the columns that the child's own rows will have.
Inheritance inherit(const MiningContext& context, std::span<const Candidate> from_child,
                    const Pattern& child, Arena& arena);

}  // namespace lode::internal
