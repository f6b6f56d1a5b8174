// CSV or TSV, with the columns that the graphs need. A lone vertex or an empty graph gets a row
// whose other cells are empty.

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/io/fields.h"
#include "core/io/streams/block_writer.h"
#include "core/io/writers/writers.h"

namespace lode::internal {
namespace {

std::string to_cell(std::string_view text) {
  if (!text.empty() && text.find_first_of(std::string_view("\r\0", 2)) == std::string_view::npos) {
    return to_csv_field(text);
  }
  throw UsageError(fmt::format("a table's cell cannot hold {}; write t/v/e text",
                               text.empty() ? "an empty label" : quoted_excerpt(text)));
}

std::vector<bool> vertices_with_edges(const GraphView& graph) {
  std::vector<bool> has_edge(graph.labels.size());
  for (const Edge& edge : graph.edges) has_edge[edge.from] = has_edge[edge.to] = true;
  return has_edge;
}

}  // namespace

void write_edge_list(const LoadedGraphs& input, char separator, Output& output) {
  const GraphSet& graphs = input.graphs;
  const std::vector<std::string> vertex_labels = spell_all(graphs.vertex_labels, to_cell);
  const std::vector<std::string> edge_labels = spell_all(graphs.edge_labels, to_cell);
  const bool has_classes = !graphs.class_of.empty();
  const bool names_graphs = graphs.size() > 1 || has_classes || graphs.labels.empty();
  const bool labels_vertices = input.has_vertex_labels ||
                               std::ranges::count(vertices_with_edges(graphs.graph(0)), false) > 0;
  const std::array is_used{
      names_graphs,    true,       true, input.has_edge_labels, labels_vertices,
      labels_vertices, has_classes};
  Dictionary graph_names;
  for (GraphId id = 0; id < graphs.size(); ++id) {
    if (graph_names.intern(graphs.name(id)) == id) continue;
    throw UsageError(
        fmt::format("several graphs have the id {}, and a table would join them; write t/v/e text",
                    quoted_excerpt(graphs.name(id))));
  }

  BlockWriter text(output);
  const auto row = [&](const std::array<std::string_view, 7>& cells) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (is_used[i] && i > (names_graphs ? 0U : 1U)) text << separator;
      if (is_used[i]) text << cells[i];
    }
    text << '\n';
  };
  row({"graph", "source", "target", "label", "source_label", "target_label", "class"});
  for (GraphId id = 0; id < graphs.size(); ++id) {
    const GraphView graph = graphs.graph(id);
    const std::string name = to_cell(graphs.name(id));
    const std::string graph_class = to_csv_field(graphs.class_name(id));
    std::vector<std::string> names = graphs.distinct_vertex_names(id);
    for (std::string& vertex : names) vertex = to_cell(vertex);
    for (const Edge& edge : graph.edges) {
      row({name, names[edge.from], names[edge.to], edge_labels[edge.label],
           vertex_labels[graph.labels[edge.from]], vertex_labels[graph.labels[edge.to]],
           graph_class});
    }
    const std::vector<bool> has_edge = vertices_with_edges(graph);
    for (VertexId vertex = 0; vertex < names.size(); ++vertex) {
      if (!has_edge[vertex]) {
        row({name, names[vertex], "", "", vertex_labels[graph.labels[vertex]], "", graph_class});
      }
    }
    if (names.empty()) row({name, "", "", "", "", "", graph_class});
  }
  text.finish();
}

}  // namespace lode::internal
