#pragma once

#include <cstdint>

#include "core/database/index/graph_store.h"

namespace lode::internal {

// Choices that change the speed and never the answer. Tests force each path with them.
struct DatabaseTuning {
  Form narrowest_form = Form::kOneWord;

  // A graph keeps a single witness instead of its rows when a pattern has more than
  // `rows_per_graph` rows in it, and also more than `rows_per_edge` for each of its edges.
  std::uint32_t rows_per_graph = 1024;
  std::uint32_t rows_per_edge = 4;

  // A segment is the unit that threads share, and should fit the level-2 cache.
  std::uint32_t segment_rows = 4096;

  // A pattern's graphs are copied into a Projection if there are at least `fewest_projected_graphs`
  // of them, and the arrays that they now lie in hold at least `projection_ratio` times as many.
  // Components that average over `most_projected_vertices` cost more to copy than the copy saves.
  std::uint32_t fewest_projected_graphs = 512;
  std::uint32_t projection_ratio = 16;
  std::uint32_t most_projected_vertices = 16;

  // See StoreOptions. The SlotKernel reads all the rows of a segment, so it is used only for one of
  // at least `fewest_slot_rows`, and only if the other loops would read 1 / `slot_divisor` of them.
  double least_slot_share = 0.8;
  std::uint32_t fewest_slot_rows = 24;
  std::uint32_t slot_divisor = 8;

  // With more candidates than this at one vertex, one scan of its neighbours counts them all.
  std::uint32_t most_probes = 8;

  // If a pattern has at least `fewest_rows_for_sampling` rows, proves_leaf() first tests each child
  // on a sample, which costs at most 1 / `sample_divisor` of building the child in full.
  std::uint32_t fewest_rows_for_sampling = 2048;
  std::uint32_t sample_divisor = 8;

  // Matching takes as many graphs or patterns at a time as give about so many matches.
  std::uint64_t held_matches = 1 << 22;
};

}  // namespace lode::internal
