#pragma once

#include <array>

#include "core/base/random.h"
#include "core/pattern/query.h"

namespace lode::internal::test {

// Any selection, with bounds that are often absent, as those allow the most pruning.
inline Query random_query(Random& random) {
  return {.min_support = 1 + random.below(3),
          .min_edges = random.below(2),
          .max_edges = random.below(3) == 0 ? 1 + random.below(5) : kUnbounded,
          .max_vertices = random.below(3) == 0 ? 1 + random.below(4) : kUnbounded,
          .shape = random.below(3) == 0 ? static_cast<Shape>(random.below(3)) : Shape::kGraphs,
          .selection = static_cast<Selection>(random.below(3)),
          .embeddings = std::array{0U, 0U, 2U, 99U}[random.below(4)]};
}

}  // namespace lode::internal::test
