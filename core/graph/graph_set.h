#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/raw_vector.h"
#include "core/graph/dictionary.h"
#include "core/graph/vertex_names.h"

namespace lode::internal {

using LabelId = std::uint32_t;
using VertexId = std::uint32_t;  // Within its graph, from 0.
using GraphId = std::uint32_t;

// The most graphs in a set, and the most vertices or edges in one graph. The largest values of the
// id types are left free to mean "none".
inline constexpr std::uint64_t kMostIds = 4'000'000'000;

// The label of a vertex or edge that has none.
inline constexpr std::string_view kNoLabel = "0";

inline constexpr std::uint32_t kNoClass = UINT32_MAX;

struct Edge {
  VertexId from;
  VertexId to;
  LabelId label;

  bool is_loop() const { return from == to; }
  bool operator==(const Edge&) const = default;
};

// The edges are sorted by (from, to, label), without repeats. An undirected edge is stored once,
// with from <= to.
struct GraphView {
  std::span<const LabelId> labels;
  std::span<const Edge> edges;
};

// What the label of a molecule's atom holds.
struct AtomLabels {
  bool element = true;
  bool charge = false;
  bool aromatic = false;

  bool operator==(const AtomLabels&) const = default;
};

// The graphs of one input, in flat arrays. GraphBuilder makes it.
struct GraphSet {
  bool directed = false;
  // Whether any graph of the whole input has edges that differ in their labels alone.
  bool has_parallel_edges = false;
  Dictionary vertex_labels;
  Dictionary edge_labels;

  RawVector<LabelId> labels;
  RawVector<Edge> edges;
  RawVector<std::uint64_t> first_vertex{0};  // One entry a graph, and one for the end.
  RawVector<std::uint64_t> first_edge{0};
  RawVector<char> names;
  RawVector<std::uint64_t> name_start{0};
  VertexNames vertex_names;  // Empty unless they were asked for.
  Dictionary classes;
  std::vector<std::uint32_t> class_of;  // By graph, or empty if all have kNoClass.
  bool are_molecules = false;
  AtomLabels atom_labels;

  GraphId size() const { return static_cast<GraphId>(first_vertex.size() - 1); }

  GraphView graph(GraphId id) const {
    return {{labels.data() + first_vertex[id], labels.data() + first_vertex[id + 1]},
            {edges.data() + first_edge[id], edges.data() + first_edge[id + 1]}};
  }

  // The input's own id of a graph, or its position if the input gave none.
  std::string_view name(GraphId id) const {
    return {names.data() + name_start[id], names.data() + name_start[id + 1]};
  }

  // Ends a graph whose vertices and edges have been appended.
  void end_graph(std::string_view graph_name) {
    names.insert(names.end(), graph_name.begin(), graph_name.end());
    name_start.push_back(names.size());
    first_vertex.push_back(labels.size());
    first_edge.push_back(edges.size());
  }

  // Empty if it has none.
  std::string_view class_name(GraphId id) const {
    return class_of.empty() || class_of[id] == kNoClass ? "" : classes.text(class_of[id]);
  }

  // By class: how many of these graphs are in it.
  std::vector<std::uint64_t> count_by_class(std::span<const GraphId> graphs) const {
    std::vector<std::uint64_t> counts(classes.size());
    for (const GraphId id : graphs) {
      if (class_of[id] != kNoClass) ++counts[class_of[id]];
    }
    return counts;
  }

  // The input's own ids, or positions where those repeat, as GraphML's names may.
  std::vector<std::string> distinct_vertex_names(GraphId id) const;
};

// The graphs with these ids, in that order, with all labels and without classes or vertex names.
GraphSet subset_of(const GraphSet& graphs, std::span<const GraphId> ids);

// A run ends with the graph that brings its vertices, edges and graphs to this many, or earlier.
inline constexpr std::uint64_t kLargestRun = 1 << 15;

// Cuts the graphs into runs of about equal work, for parallel loops: run i is [cuts[i], cuts[i+1]).
std::vector<GraphId> cut_into_runs(const GraphSet& graphs);

}  // namespace lode::internal
