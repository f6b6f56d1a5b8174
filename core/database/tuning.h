#pragma once

#include <cstdint>

#include "core/database/index/graph_store.h"

namespace lode::internal {

// Choices that change the speed and never the answer. Tests force each path with them.
struct DatabaseTuning {
  Form narrowest_form = Form::kOneWord;

  // A graph falls back to a witness when one pattern has more rows in it than both of these allow.
  std::uint32_t rows_per_graph = 1024;
  std::uint32_t rows_per_edge = 4;

  // A segment is the unit that threads share, and should fit the level-2 cache.
  std::uint32_t segment_rows = 4096;

  // A pattern's graphs are copied together when they are at least this many, and the graphs that
  // they lie among are at least so many times more. Large components cost more to copy than the
  // copy saves.
  std::uint32_t fewest_projected_graphs = 512;
  std::uint32_t projection_ratio = 16;
  std::uint32_t most_projected_vertices = 16;

  // With more candidates than this at one vertex, one scan of its neighbours counts them all.
  std::uint32_t most_probes = 8;

  // A pattern with this many rows tries each child on one part in so many of them first.
  std::uint32_t fewest_rows_for_sampling = 2048;
  std::uint32_t sample_divisor = 8;
};

}  // namespace lode::internal
