// GraphML and DOT. Both are streamed, as a document tree of many patterns would not fit in memory.

#include <fmt/format.h>
#include <algorithm>

#include "core/io/fields.h"
#include "core/io/streams/block_writer.h"
#include "core/io/writers/writers.h"

namespace lode::internal {
namespace {

// Ids must be unique in the whole document, and made of a few kinds of character. So the vertices
// keep their own only in a single graph, and otherwise they go into an attribute.
bool can_keep_vertex_ids(const GraphSet& graphs) {
  const auto is_id = [](const std::string& name) {
    return !name.empty() && name != "g0" && std::ranges::all_of(name, [](char c) {
      return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '-' || c == '.' ||
             c == ':';
    });
  };
  return graphs.size() == 1 && std::ranges::all_of(graphs.distinct_vertex_names(0), is_id);
}

}  // namespace

void write_graphml(const LoadedGraphs& input, Output& output) {
  const GraphSet& graphs = input.graphs;
  const std::vector<std::string> vertex_labels = spell_all(graphs.vertex_labels, to_xml_text);
  const std::vector<std::string> edge_labels = spell_all(graphs.edge_labels, to_xml_text);
  BlockWriter text(output);
  const auto declare = [&](bool is_used, std::string_view owner, std::string_view name,
                           std::string_view type) {
    if (is_used) {
      text << fmt::format("<key id=\"{0}_{1}\" for=\"{0}\" attr.name=\"{1}\" attr.type=\"{2}\"/>\n",
                          owner, name, type);
    }
  };
  const auto data = [&](bool is_used, std::string_view key, const auto& value) {
    if (is_used) text << "<data key=\"" << key << "\">" << value << "</data>";
  };
  text << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml "
          "xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n";
  const bool keeps_ids = can_keep_vertex_ids(graphs);
  declare(true, "graph", "name", "string");
  declare(!keeps_ids, "node", "name", "string");
  declare(input.has_vertex_labels, "node", "label", "string");
  declare(input.has_edge_labels, "edge", "label", "string");
  declare(!graphs.class_of.empty(), "graph", "class", "string");
  declare(!input.patterns.empty(), "graph", "support", "long");
  for (GraphId id = 0; id < graphs.size(); ++id) {
    text << "<graph id=\"g" << id << "\" edgedefault=\""
         << (graphs.directed ? "directed" : "undirected") << "\">";
    data(true, "graph_name", to_xml_text(graphs.name(id)));
    data(!graphs.class_name(id).empty(), "graph_class", to_xml_text(graphs.class_name(id)));
    if (const PatternFacts* const facts = input.facts_of(id)) {
      data(true, "graph_support", facts->support);
    }
    std::vector<std::string> names = graphs.distinct_vertex_names(id);
    for (VertexId vertex = 0; vertex < names.size(); ++vertex) {
      const std::string name = to_xml_text(names[vertex]);
      if (!keeps_ids) names[vertex] = fmt::format("g{}n{}", id, vertex);
      text << "\n  <node id=\"" << names[vertex] << "\">";
      data(!keeps_ids, "node_name", name);
      data(input.has_vertex_labels, "node_label", vertex_labels[graphs.graph(id).labels[vertex]]);
      text << "</node>";
    }
    for (const Edge& edge : graphs.graph(id).edges) {
      text << "\n  <edge source=\"" << names[edge.from] << "\" target=\"" << names[edge.to]
           << "\">";
      data(input.has_edge_labels, "edge_label", edge_labels[edge.label]);
      text << "</edge>";
    }
    text << "\n</graph>\n";
  }
  (text << "</graphml>\n").finish();
}

void write_dot(const LoadedGraphs& input, Output& output) {
  const GraphSet& graphs = input.graphs;
  const std::vector<std::string> vertex_labels = spell_all(graphs.vertex_labels, to_dot_string);
  const std::vector<std::string> edge_labels = spell_all(graphs.edge_labels, to_dot_string);
  BlockWriter text(output);
  for (GraphId id = 0; id < graphs.size(); ++id) {
    const GraphView graph = graphs.graph(id);
    text << (graphs.directed ? "digraph " : "graph ") << to_dot_string(graphs.name(id)) << " {\n";
    if (const PatternFacts* const facts = input.facts_of(id)) {
      text << "  label=\"support " << facts->support << "\";\n";
    }
    for (VertexId vertex = 0; vertex < graph.labels.size(); ++vertex) {
      text << "  " << vertex << " [label="
           << (input.has_vertex_labels ? vertex_labels[graph.labels[vertex]]
                                       : to_dot_string(graphs.vertex_names.text(id, vertex)))
           << "];\n";
    }
    for (const Edge& edge : graph.edges) {
      text << "  " << edge.from << (graphs.directed ? " -> " : " -- ") << edge.to;
      if (input.has_edge_labels) text << " [label=" << edge_labels[edge.label] << ']';
      text << ";\n";
    }
    text << "}\n";
  }
  text.finish();
}

}  // namespace lode::internal
