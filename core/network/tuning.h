#pragma once

#include <cstddef>
#include <cstdint>

namespace lode::internal {

// Choices that change the speed and never the answer. Tests force each path with them.
struct NetworkTuning {
  // A witness search first gets this many steps a pattern vertex, and 4 times more in each round.
  std::uint64_t first_budget = 64;
  // The units that threads share: words of a domain to filter, and first-round searches.
  std::size_t words_per_piece = 128;
  std::size_t searches_per_piece = 512;
  // Candidates are generated for this many frequent patterns at a time, which bounds their memory.
  std::size_t parents_per_batch = 4096;
  // The smallest class of twins that searches treat as one.
  std::size_t fewest_twins = 32;
  // The memory for indexing neighbour lists directly by vertex, where that is large beside the
  // arcs.
  std::uint64_t direct_index_bytes = 8 << 20;
  // For this many rounds, searches only follow a prepared order. With 0, they never do.
  unsigned ordered_rounds = 1;
};

}  // namespace lode::internal
