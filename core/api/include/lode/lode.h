// Graphs, and mining them in one call. These types never change; lode/mining.h has all options.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

namespace lode {

struct Graph {
  struct Edge {
    std::uint32_t from = 0;  // Positions in `vertices`.
    std::uint32_t to = 0;
    std::string label = "0";
  };

  std::vector<std::string> vertices;  // Their labels.
  std::vector<Edge> edges;            // Repeats are merged, and self-loops dropped.
};

// Each means what the option of that name does in `lode mine`.
struct MineOptions {
  enum class Setting { kDatabase, kNetwork };
  enum class Selection { kAll, kClosed, kMaximal };
  enum class Shape { kGraphs, kTrees, kPaths };

  std::uint64_t support = 1;             // A count.
  Setting setting = Setting::kDatabase;  // A network is the disjoint union of the graphs.
  bool directed = false;
  std::uint32_t min_edges = 1;
  std::uint32_t max_edges = UINT32_MAX;
  std::uint32_t max_vertices = UINT32_MAX;
  Selection selection = Selection::kAll;
  Shape shape = Shape::kGraphs;
  std::uint64_t top = 0;     // 0 for all.
  bool occurrences = false;  // Only in a database.
  unsigned threads = 0;      // 0 for the cores that the process may use.
  std::stop_token stop = {};
};

struct MinedPattern {
  Graph graph;
  std::uint64_t support = 0;
  std::vector<std::size_t> occurrences;  // Positions of the graphs that hold it, ascending.
};

// Calls `on_pattern` for each pattern, in no fixed order, from any of the threads but never from
// two at once. Returns false if options.stop has ended the run early; there is no further call once
// `on_pattern` has requested that.
//
// Throws std::runtime_error for bad graphs or options, and passes on what `on_pattern` throws.
[[gnu::visibility("default")]] bool mine(
    std::span<const Graph> graphs, const MineOptions& options,
    const std::function<void(const MinedPattern&)>& on_pattern);

}  // namespace lode
