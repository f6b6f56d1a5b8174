#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "core/pattern/minimality.h"

namespace lode::internal {

inline constexpr VertexId kNoVertex = UINT32_MAX;

// A pattern under another DFS code.
struct Renumbered {
  Pattern pattern;
  std::vector<VertexId> vertex_of;  // By the original's vertex. kNoVertex for one that was dropped.
};

// The canonical form of a pattern that has an edge, under any code.
Renumbered canonical_form(const Pattern& pattern, MinimalityTest& test,
                          const std::function<void()>& check_stop);

// The canonical form of a pattern without one of its edges, and without a vertex that this leaves
// alone. Empty if the rest falls apart. The pattern needs at least two edges.
std::optional<Renumbered> canonical_without(const Pattern& pattern, std::uint32_t edge,
                                            MinimalityTest& test,
                                            const std::function<void()>& check_stop);

}  // namespace lode::internal
