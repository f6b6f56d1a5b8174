#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/graph/graph_set.h"
#include "core/graph/token_table.h"

namespace lode::internal {

// The vertices, edges and graphs that one thread has parsed from a block of text. GraphBuilder
// gives each stretch of them its place in the order of the file, which takes constant time, and the
// copying is left to any thread. One object serves many blocks, and keeps its tokens between them.
struct GraphBatch {
  // The token of a label or a class that is not given. No valid text is spelled like this.
  static constexpr std::string_view kAbsent = "\xFF";

  // Positions in one of the arrays below.
  struct Range {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;

    std::uint32_t size() const { return end - begin; }
  };

  // A graph that lies wholly within the block. Its edges count its vertices from 0.
  struct WholeGraph {
    Range vertices;
    Range edges;  // On consecutive lines.
    Range name;
    std::uint32_t first_vertex_name;  // The others count upwards from it.
    std::uint32_t graph_class;        // A token.
    std::uint32_t first_edge_line;    // Counted from first_line.
  };

  // Texts, with the ids that the builder has given them so far.
  struct Tokens {
    TokenTable table;
    std::vector<std::uint32_t> ids;
  };

  // What is still to be copied, and the positions in the GraphSet that it goes to.
  struct Placement {
    Range vertices;
    Range edges;
    Range graphs;
    VertexId first_name = 0;  // It is subtracted from the ends of the edges.
    std::uint64_t vertices_at = 0;
    std::uint64_t edges_at = 0;
    std::uint64_t graphs_at = 0;
    std::uint64_t names_at = 0;
  };

  void clear(std::uint64_t line) {
    first_line = line;
    labels.clear();
    edges.clear();
    graphs.clear();
    names.clear();
  }

  std::string_view name_of(const WholeGraph& graph) const {
    return std::string_view(names).substr(graph.name.begin, graph.name.size());
  }

  std::uint64_t first_line = 0;
  RawVector<LabelId> labels;  // Tokens, like the labels of the edges.
  RawVector<Edge> edges;
  std::vector<WholeGraph> graphs;
  std::string names;
  Tokens vertex_labels;
  Tokens edge_labels;
  TokenTable classes;
  std::vector<Placement> placements;
};

}  // namespace lode::internal
