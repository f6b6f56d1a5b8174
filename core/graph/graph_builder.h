#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/parallel.h"
#include "core/graph/graph_set.h"

namespace lode {

// What to do with two different labels on one pair of vertices.
enum class ParallelEdges { kRefuse, kFirst, kJoin };

struct GraphOptions {
  bool directed = false;
  bool ignore_vertex_labels = false;
  bool ignore_edge_labels = false;
  ParallelEdges parallel_edges = ParallelEdges::kRefuse;
};

// An input as simple graphs, and what it took to make them so.
struct LoadedGraphs {
  GraphSet graphs;
  std::uint64_t self_loops = 0;
  std::uint64_t repeated_edges = 0;
  std::uint64_t parallel_edges = 0;  // Edges with a further label, dropped or joined.
  std::vector<std::string> warnings;
};

// Collects vertices and edges as a reader meets them, and applies the rules that hold for every
// format: ignored labels, self-loops, repeated and parallel edges. `line` is for messages.
class GraphBuilder {
 public:
  GraphBuilder(std::string source, const GraphOptions& options);

  LabelId vertex_label(std::string_view text);
  LabelId edge_label(std::string_view text);

  // These two add to the current graph. Vertices are numbered from 0 as they are added.
  VertexId add_vertex(LabelId label, std::uint64_t line) {
    const std::uint64_t id = graphs().labels.size() - graphs().first_vertex.back();
    if (id == kMostIds) refuse_size("vertices in one graph", line);
    graphs().labels.push_back(label);
    return static_cast<VertexId>(id);
  }

  void add_edge(VertexId from, VertexId to, LabelId label, std::uint64_t line) {
    if (from == to) {
      ++result_.self_loops;
      return;
    }
    const std::uint64_t index = graphs().edges.size();
    if (index - graphs().first_edge.back() == kMostIds) refuse_size("edges in one graph", line);
    if (line != next_line_) line_jumps_.push_back({index, line});
    next_line_ = line + 1;
    if (!options_.directed && from > to) std::swap(from, to);
    graphs().edges.push_back({from, to, label});
  }

  // Ends the current graph. If `name` is empty, its position names it.
  void end_graph(std::string_view name, std::uint64_t line);

  LoadedGraphs finish(const Parallel& parallel) &&;

 private:
  // Edges mostly stand on consecutive lines, so only the exceptions are recorded.
  struct LineJump {
    std::uint64_t edge;
    std::uint64_t line;
  };

  GraphSet& graphs() { return result_.graphs; }
  std::uint64_t line_of(std::uint64_t edge) const;
  [[noreturn]] void refuse_size(std::string_view what, std::uint64_t line) const;
  [[noreturn]] void refuse_parallel_edge(std::uint64_t first, std::uint64_t second) const;

  std::string source_;
  GraphOptions options_;
  LoadedGraphs result_;
  std::vector<LineJump> line_jumps_;
  std::uint64_t next_line_ = UINT64_MAX;
};

}  // namespace lode
