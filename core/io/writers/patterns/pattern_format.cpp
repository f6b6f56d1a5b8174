#include "core/io/writers/patterns/pattern_format.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>
#include "core/io/chemistry/smarts.h"
#include "core/io/fields.h"

namespace lode::internal {
namespace {

// A p value may be too small for a double, so its digits come from its logarithm.
std::string spell_p_value(double log10_p) {
  constexpr double kLeastExponent = -300;
  if (log10_p > kLeastExponent) return fmt::format("{:.10g}", std::pow(10, log10_p));
  const double exponent = std::floor(log10_p);
  return fmt::format("{:.7g}e{:.0f}", std::pow(10, log10_p - exponent), exponent);
}

// Such as "0:C -single- 1:O; 0:C -single- 2:C".
std::string spell_edges(const Pattern& pattern, const GraphSet& graphs) {
  const auto name = [&](VertexId vertex) {
    return fmt::format("{}:{}", vertex, to_field(graphs.vertex_labels.text(pattern.label(vertex))));
  };
  std::string text = pattern.edges().empty() ? name(0) : "";
  for (const CodeEdge& edge : pattern.edges()) {
    const EdgeType& type = pattern.types()[edge.type];
    text += fmt::format("{}{} -{}-{} {}", text.empty() ? "" : "; ",
                        name(type.incoming ? edge.to : edge.from),
                        to_field(graphs.edge_labels.text(type.labels.edge)),
                        graphs.directed ? ">" : "", name(type.incoming ? edge.from : edge.to));
  }
  return text;
}

}  // namespace

PatternSyntax::PatternSyntax(PatternFormat format, const GraphSet& graphs,
                             const PatternDetails& details)
    : json_(format == PatternFormat::kJsonLines),
      is_table_(format == PatternFormat::kCsv),
      details_(details),
      class_sizes_(details.has_classes ? graphs.classes.size() : 0),
      graphs_(&graphs),
      vertex_labels_(spell_all(graphs.vertex_labels, json_ ? to_json_string : to_field)),
      edge_labels_(spell_all(graphs.edge_labels, json_ ? to_json_string : to_field)) {
  for (const std::uint32_t graph_class : graphs.class_of) {
    if (graph_class < class_sizes_.size()) ++class_sizes_[graph_class];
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
  if (is_table_) return append_row(found, text);
  if (json_) {
    text << R"(,"support":)" << found.support << R"(,"vertices":[)" << vertices << R"(],"edges":[)"
         << edges << ']';
  } else {
    text << " * " << found.support << '\n' << vertices << edges;
  }
  if (details_.lists_graphs && !found.graphs.empty()) append_graphs(found.graphs, text);
  if (!found.embeddings.empty()) {
    append_embeddings(found.embeddings, found.pattern.vertex_count(), text);
  }
  if (json_) {
    if (!class_sizes_.empty() && !found.graphs.empty()) append_class_support(found.graphs, text);
    if (details_.tested != nullptr) append_test(found.graphs, text);
    if (details_.whole_rings) text << R"(,"whole_rings":true)";
    if (graphs_->are_molecules) {
      text << R"(,"smarts":")" << to_smarts(found.pattern, *graphs_, details_.whole_rings) << '"';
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

void PatternSyntax::append_test(std::span<const GraphId> graphs, TextBuffer& text) const {
  const ClassSplit& split = *details_.tested;
  const ClassCounts holders = split.count(graphs);
  const double log10_p = split.test.log_p(holders) / std::numbers::ln10 + 0.0;  // Never -0.
  const double ratio = split.test.odds_ratio(holders);
  const std::string odds = std::isfinite(ratio) ? fmt::format("{:.10g}", ratio)
                           : json_              ? "null"
                           : ratio > 0          ? "inf"
                                                : "";
  if (json_) {
    text << fmt::format(R"(,"focus":{},"p_value":{},"log10_p":{:.12g},"odds_ratio":{})",
                        quote(split.focus_name), spell_p_value(log10_p), log10_p, odds);
  } else {
    text << fmt::format(",{},{:.12g},{}", spell_p_value(log10_p), log10_p, odds);
  }
}

std::string PatternSyntax::header() const {
  if (!is_table_) return {};
  std::string text = "id,vertices,edges,support";
  for (const std::string_view figure : {"support", "share"}) {
    for (std::uint32_t id = 0; id < class_sizes_.size(); ++id) {
      text += "," + to_csv_field(fmt::format("{}_{}", figure, graphs_->classes.text(id)));
    }
  }
  if (details_.tested != nullptr) text += ",p_value,log10_p,odds_ratio";
  text += graphs_->are_molecules ? ",smarts" : ",pattern";
  return text + (details_.lists_graphs ? ",graphs\n" : "\n");
}

void PatternSyntax::append_row(const FoundPattern& found, TextBuffer& text) const {
  text << ',' << found.pattern.vertex_count() << ',' << found.pattern.edge_count() << ','
       << found.support;
  if (!class_sizes_.empty()) {
    const std::vector<std::uint64_t> supports = graphs_->count_by_class(found.graphs);
    for (const std::uint64_t support : supports) text << ',' << support;
    for (std::size_t id = 0; id < supports.size(); ++id) {
      text << fmt::format(
          ",{:.4g}", static_cast<double>(supports[id]) / static_cast<double>(class_sizes_[id]));
    }
  }
  if (details_.tested != nullptr) append_test(found.graphs, text);
  text << ','
       << to_csv_field(graphs_->are_molecules
                           ? to_smarts(found.pattern, *graphs_, details_.whole_rings)
                           : spell_edges(found.pattern, *graphs_));
  if (details_.lists_graphs) {
    std::string names;
    for (const GraphId graph : found.graphs) {
      names += (names.empty() ? "" : " ") + to_field(graphs_->name(graph));
    }
    text << ',' << to_csv_field(names);
  }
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

}  // namespace lode::internal
