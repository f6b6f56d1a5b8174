#pragma once

#include <cstdint>
#include <vector>

#include "core/graph/graph_set.h"

namespace lode::internal {

// Some rows of the sparse matrix that has a row for each graph and a column for each pattern.
struct FeatureRows {
  GraphId first_graph = 0;
  std::vector<std::uint64_t> starts{0};  // By row, and for the end: a position in `patterns`.
  RawVector<GraphId> patterns;           // Ascending within a row.
  RawVector<std::uint64_t> copies;       // Beside `patterns`, or empty if every entry is 1.

  GraphId rows() const { return static_cast<GraphId>(starts.size() - 1); }
  std::uint64_t value(std::uint64_t entry) const { return copies.empty() ? 1 : copies[entry]; }
};

}  // namespace lode::internal
