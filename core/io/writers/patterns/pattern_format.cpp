#include "core/io/writers/patterns/pattern_format.h"

#include <algorithm>

#include <fmt/format.h>
#include "core/io/chemistry/smarts.h"
#include "core/io/fields.h"

namespace lode::internal {

PatternSyntax::PatternSyntax(PatternFormat format, const GraphSet& graphs, bool lists_graphs)
    : json_(format == PatternFormat::kJsonLines),
      lists_graphs_(lists_graphs),
      class_sizes_(graphs.classes.size()),
      graphs_(&graphs),
      vertex_labels_(spell_all(graphs.vertex_labels, json_ ? to_json_string : to_field)),
      edge_labels_(spell_all(graphs.edge_labels, json_ ? to_json_string : to_field)) {
  for (const std::uint32_t graph_class : graphs.class_of) {
    if (graph_class != kNoClass) ++class_sizes_[graph_class];
  }
}

std::string PatternSyntax::quote(std::string_view text) const {
  return json_ ? to_json_string(text) : to_field(text);
}

void PatternSyntax::append_vertex(VertexId vertex, LabelId label, TextBuffer& text) const {
  if (json_) {
    text << (vertex == 0 ? "" : ",") << vertex_labels_[label];
  } else {
    text << "v " << vertex << ' ' << vertex_labels_[label] << '\n';
  }
}

void PatternSyntax::append_edge(VertexId from, VertexId to, LabelId label, TextBuffer& text) const {
  if (json_) {
    text << (text.size() == 0 ? "[" : ",[") << from << ',' << to << ',' << edge_labels_[label]
         << ']';
  } else {
    text << "e " << from << ' ' << to << ' ' << edge_labels_[label] << '\n';
  }
}

void PatternSyntax::append_graph_name(GraphId graph, TextBuffer& text) const {
  const std::string_view name = graphs_->name(graph);
  const auto needs_care = [](char c) { return is_blank(c) || c == '"' || c == '\\'; };
  if (std::ranges::any_of(name, needs_care)) {
    text << quote(name);
  } else if (json_) {
    text << '"' << name << '"';
  } else {
    text << name;
  }
}

void PatternSyntax::append_body(const FoundPattern& found, std::string_view vertices,
                                std::string_view edges, TextBuffer& text) const {
  if (json_) {
    text << R"(,"support":)" << found.support << R"(,"vertices":[)" << vertices << R"(],"edges":[)"
         << edges << ']';
  } else {
    text << " * " << found.support << '\n' << vertices << edges;
  }
  if (lists_graphs_ && !found.graphs.empty()) append_graphs(found.graphs, text);
  if (!found.embeddings.empty()) {
    append_embeddings(found.embeddings, found.pattern.vertex_count(), text);
  }
  if (json_) {
    if (!class_sizes_.empty() && !found.graphs.empty()) append_class_support(found.graphs, text);
    if (graphs_->are_molecules) {
      text << R"(,"smarts":")" << to_smarts(found.pattern, *graphs_) << '"';
    }
    text << (graphs_->directed ? R"(,"directed":true)" : "")
         << (found.exact ? "}" : R"(,"exact":false})");
  }
  text << '\n';
}

void PatternSyntax::append_graphs(std::span<const GraphId> graphs, TextBuffer& text) const {
  text << (json_ ? R"(,"graphs":[)" : "x ");
  for (const GraphId& graph : graphs) {
    if (&graph != graphs.data()) text << (json_ ? ',' : ' ');
    append_graph_name(graph, text);
  }
  text << (json_ ? ']' : '\n');
}

void PatternSyntax::append_embeddings(std::span<const std::uint32_t> embeddings,
                                      std::size_t vertices, TextBuffer& text) const {
  const VertexNames& names = graphs_->vertex_names;
  if (json_) text << R"(,"embeddings":[)";
  for (std::size_t start = 0; start < embeddings.size(); start += vertices + 1) {
    const GraphId graph = embeddings[start];
    const std::span<const VertexId> images = embeddings.subspan(start + 1, vertices);
    text << (!json_ ? "m " : start == 0 ? R"({"graph":)" : R"(,{"graph":)");
    append_graph_name(static_cast<GraphId>(names.graph_of(graph, images[0])), text);
    for (const VertexId& image : images) {
      text << (!json_                    ? " "
               : &image == images.data() ? R"(,"vertices":[)"
                                         : ",")
           << quote(names.text(graph, image));
    }
    text << (json_ ? "]}" : "\n");
  }
  if (json_) text << ']';
}

void PatternSyntax::append_class_support(std::span<const GraphId> graphs, TextBuffer& text) const {
  const std::vector<std::uint64_t> supports = graphs_->count_by_class(graphs);
  const auto append_by_class = [&](std::string_view key, const auto& value_of) {
    text << key;
    for (std::uint32_t id = 0; id < supports.size(); ++id) {
      text << (id == 0 ? '{' : ',') << quote(graphs_->classes.text(id)) << ':' << value_of(id);
    }
    text << '}';
  };
  append_by_class(R"(,"class_support":)", [&](std::uint32_t id) { return supports[id]; });
  append_by_class(R"(,"class_share":)", [&](std::uint32_t id) {
    return fmt::format("{:.4g}",
                       static_cast<double>(supports[id]) / static_cast<double>(class_sizes_[id]));
  });
}

void PatternFormatter::append_body(const FoundPattern& found, TextBuffer& text) {
  const Pattern& pattern = found.pattern;
  const std::span<const CodeEdge> code = pattern.edges();
  const auto shared =
      static_cast<std::size_t>(std::ranges::mismatch(code, code_).in1 - code.begin());
  code_.resize(shared);
  sizes_.resize(shared);
  const Sizes kept = shared == 0 ? Sizes{0, 0} : sizes_.back();
  vertices_.truncate(kept.vertices);
  edges_.truncate(kept.edges);
  if (shared == 0) syntax_->append_vertex(0, pattern.label(0), vertices_);
  for (const CodeEdge& edge : code.subspan(shared)) {
    const EdgeType& type = pattern.types()[edge.type];
    if (edge.forward()) syntax_->append_vertex(edge.to, type.labels.to, vertices_);
    syntax_->append_edge(type.incoming ? edge.to : edge.from, type.incoming ? edge.from : edge.to,
                         type.labels.edge, edges_);
    code_.push_back(edge);
    sizes_.push_back({vertices_.size(), edges_.size()});
  }
  syntax_->append_body(found, vertices_.view(), edges_.view(), text);
}

}  // namespace lode::internal
