#include "core/io/pattern_format.h"

#include <algorithm>

#include "core/io/fields.h"

namespace lode {

PatternSyntax::PatternSyntax(PatternFormat format, const GraphSet& graphs)
    : json_(format == PatternFormat::kJsonLines), graphs_(&graphs) {
  for (LabelId label = 0; label < graphs.vertex_labels.size(); ++label) {
    vertex_labels_.push_back(quote(graphs.vertex_labels.text(label)));
  }
  for (LabelId label = 0; label < graphs.edge_labels.size(); ++label) {
    edge_labels_.push_back(quote(graphs.edge_labels.text(label)));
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
  if (!found.graphs.empty()) {
    text << (json_ ? R"(,"graphs":[)" : "x ");
    for (const GraphId graph : found.graphs) {
      append_graph_name(graph, text);
      text << (json_ ? ',' : ' ');
    }
    text.truncate(text.size() - 1);
    text << (json_ ? ']' : '\n');
  }
  if (json_) text << (found.exact ? "}" : R"(,"exact":false})");
  text << '\n';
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

}  // namespace lode
