#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "core/pattern/class_query.h"

namespace lode::internal {

inline constexpr std::uint32_t kUnbounded = UINT32_MAX;

enum class Setting { kDatabase, kNetwork };

constexpr std::string_view name_of(Setting setting) {
  return setting == Setting::kDatabase ? "database" : "network";
}

// Shapes ignore the directions of edges. Two edges on one pair make a cycle, and so does a loop.
enum class Shape { kGraphs, kTrees, kPaths };
enum class Selection { kAll, kClosed, kMaximal };

class Fragment;

// Which patterns are wanted. It means the same to every miner.
struct Query {
  std::uint64_t min_support = 1;
  std::uint32_t min_edges = 1;
  std::uint32_t max_edges = kUnbounded;
  std::uint32_t max_vertices = kUnbounded;
  bool occurrences = false;   // For a database.
  bool lower_bounds = false;  // For a network: stop counting at min_support.
  Shape shape = Shape::kGraphs;
  Selection selection = Selection::kAll;
  std::uint32_t embeddings = 0;  // The most to list: in each graph of a database, or in a network.
  // Patterns below it count as frequent, but are not reported. It is a Merit under ranks_by_p.
  std::uint64_t reported_support = 0;
  const Fragment* containing = nullptr;

  // These are for a database that each rank holds whole.
  bool whole_rings = false;
  ClassQuery classes;
  const std::vector<bool>* holds_fragment = nullptr;  // By graph. If given, the others are skipped.

  // Whether a pattern of one edge is within the bounds.
  bool allows_single_edge(bool is_loop) const {
    return max_edges > 0 && (is_loop ? shape == Shape::kGraphs : max_vertices > 1);
  }

  // A pattern is subsumed, and so is not reported, if a pattern with one more edge has at least the
  // support that this returns. That larger pattern must be within the upper bounds and the shape.
  std::uint64_t subsuming_support(std::uint64_t support) const {
    return selection == Selection::kAll      ? UINT64_MAX
           : selection == Selection::kClosed ? support
                                             : min_support;
  }
};

}  // namespace lode::internal
