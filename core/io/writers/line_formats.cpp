// The formats that list each graph by itself: t/v/e text, counted lists and JSON Lines.

#include <algorithm>

#include "core/io/fields.h"
#include "core/io/streams/block_writer.h"
#include "core/io/writers/writers.h"

namespace lode::internal {
namespace {

// In counted lists, '#' starts a graph, so a field that starts with it must be quoted.
std::string to_counted_field(std::string_view text) {
  return text.starts_with('#') ? to_json_string(text) : to_field(text);
}

}  // namespace

void write_tve(const LoadedGraphs& input, Output& output) {
  const GraphSet& graphs = input.graphs;
  const std::vector<std::string> vertex_labels = spell_all(graphs.vertex_labels, to_field);
  const std::vector<std::string> edge_labels = spell_all(graphs.edge_labels, to_field);
  BlockWriter text(output);
  for (GraphId id = 0; id < graphs.size(); ++id) {
    // The line "t # -1" would end the file, so a graph named -1 is written without the '#'.
    text << (graphs.name(id) == "-1" && graphs.class_name(id).empty() ? "t " : "t # ")
         << to_field(graphs.name(id));
    if (const PatternFacts* const facts = input.facts_of(id)) text << " * " << facts->support;
    if (!graphs.class_name(id).empty()) text << ' ' << to_field(graphs.class_name(id));
    text << '\n';
    std::vector<std::string> names = graphs.distinct_vertex_names(id);
    for (VertexId vertex = 0; vertex < names.size(); ++vertex) {
      text << "v " << (names[vertex] = to_field(names[vertex])) << ' '
           << vertex_labels[graphs.graph(id).labels[vertex]] << '\n';
    }
    for (const Edge& edge : graphs.graph(id).edges) {
      text << "e " << names[edge.from] << ' ' << names[edge.to] << ' ' << edge_labels[edge.label]
           << '\n';
    }
  }
  text.finish();
}

void write_counted_lists(const LoadedGraphs& input, Output& output) {
  const GraphSet& graphs = input.graphs;
  const std::vector<std::string> vertex_labels = spell_all(graphs.vertex_labels, to_counted_field);
  const std::vector<std::string> edge_labels = spell_all(graphs.edge_labels, to_field);
  BlockWriter text(output);
  for (GraphId id = 0; id < graphs.size(); ++id) {
    const GraphView graph = graphs.graph(id);
    text << '#' << to_field(graphs.name(id)) << '\n' << graph.labels.size() << '\n';
    for (const LabelId label : graph.labels) text << vertex_labels[label] << '\n';
    text << graph.edges.size() << '\n';
    for (const Edge& edge : graph.edges) {
      text << edge.from << ' ' << edge.to << ' ' << edge_labels[edge.label] << '\n';
    }
    text << '\n';
  }
  text.finish();
}

void write_json_lines(const LoadedGraphs& input, Output& output) {
  const GraphSet& graphs = input.graphs;
  const std::vector<std::string> vertex_labels = spell_all(graphs.vertex_labels, to_json_string);
  const std::vector<std::string> edge_labels = spell_all(graphs.edge_labels, to_json_string);
  BlockWriter text(output);
  for (GraphId id = 0; id < graphs.size(); ++id) {
    const GraphView graph = graphs.graph(id);
    text << R"({"id":)" << to_json_string(graphs.name(id));
    if (const PatternFacts* const facts = input.facts_of(id)) {
      text << R"(,"support":)" << facts->support << (facts->exact ? "" : R"(,"exact":false)");
    }
    if (!graphs.class_name(id).empty()) {
      text << R"(,"class":)" << to_json_string(graphs.class_name(id));
    }
    text << R"(,"vertices":[)";
    for (const LabelId& label : graph.labels) {
      text << (&label == graph.labels.data() ? "" : ",") << vertex_labels[label];
    }
    text << R"(],"edges":[)";
    for (const Edge& edge : graph.edges) {
      text << (&edge == graph.edges.data() ? "[" : ",[") << edge.from << ',' << edge.to << ','
           << edge_labels[edge.label] << ']';
    }
    text << (graphs.directed ? R"(],"directed":true})" : "]}") << '\n';
  }
  text.finish();
}

}  // namespace lode::internal
