#include "core/io/readers/attributed/attributed_graphs.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/sorting.h"
#include "core/io/readers/label_choice.h"

namespace lode::internal {
namespace {

std::optional<std::uint32_t> attribute_named(const AttributeTable& table, std::string_view name) {
  for (std::uint32_t id = 0; id < table.names().size(); ++id) {
    if (lower_case(table.names().text(id)) == name) return id;
  }
  return std::nullopt;
}

}  // namespace

void AttributeTable::set(std::optional<std::size_t> item, std::string_view name,
                         std::string_view value, bool is_text) {
  const std::uint32_t id = names_.intern(name);
  columns_.resize(names_.size());
  Column& column = columns_[id];
  column.is_text = column.is_text || is_text;
  column.is_used = column.is_used || !value.empty();
  if (item) {
    column.cells.emplace_back(static_cast<std::uint32_t>(*item), texts_.intern(value));
  } else {
    column.fallback = texts_.intern(value);
  }
}

AttributeTable::Values AttributeTable::values_of(std::optional<std::uint32_t> id,
                                                 std::size_t items) const {
  Values values(items);
  if (!id) return values;
  const Column& column = columns_[*id];
  if (column.fallback) std::ranges::fill(values, texts_.text(*column.fallback));
  for (const auto& [item, text] : column.cells) values[item] = texts_.text(text);
  return values;
}

std::size_t AttributedGraphs::add_node(std::string_view id, std::uint64_t line) {
  nodes_.push_back({ids_.intern(id), line});
  return nodes_.size() - 1;
}

std::size_t AttributedGraphs::add_edge(std::string_view source, std::string_view target,
                                       bool is_arc, std::uint64_t line) {
  links_.push_back({ids_.intern(source), ids_.intern(target), is_arc, line});
  return links_.size() - 1;
}

std::size_t AttributedGraphs::end_graph(std::string_view name, std::uint64_t line) {
  graphs_.push_back({std::string(name), line, nodes_.size(), links_.size()});
  return graphs_.size() - 1;
}

// In one network, a value that hardly any two nodes share could be in no frequent pattern.
bool AttributedGraphs::holds_names(std::uint32_t attribute) const {
  constexpr std::size_t kFewNodes = 30;
  const AttributeTable::Column& column = node_attributes.column(attribute);
  const bool is_caption =
      labels_are_captions_ && attribute == attribute_named(node_attributes, "label");
  if (graphs_.size() > 1) return false;
  // A node may give an attribute more than once.
  std::vector<std::uint32_t> nodes;
  std::vector<std::uint32_t> texts;
  for (const auto& [node, text] : column.cells) {
    nodes.push_back(node);
    texts.push_back(text);
  }
  sort_uniquely(nodes);
  sort_uniquely(texts);
  return (is_caption || nodes.size() >= kFewNodes) && 10 * texts.size() > 9 * nodes.size();
}

std::optional<std::uint32_t> AttributedGraphs::choose_labels(const AttributeTable& table,
                                                             std::string_view kind) {
  const bool are_nodes = &table == &node_attributes;
  const std::string& given =
      are_nodes ? reading_.options.vertex_attribute : reading_.options.edge_attribute;
  std::vector<AttributeUse> uses;
  std::vector<std::uint32_t> ids;
  for (std::uint32_t id = 0; id < table.names().size(); ++id) {
    if (!table.column(id).is_used && table.names().text(id) != given) continue;
    uses.push_back({std::string(table.names().text(id)), table.column(id).is_text,
                    are_nodes && holds_names(id)});
    ids.push_back(id);
  }
  const std::optional<std::size_t> chosen = choose_label_attribute(uses, given, kind, reading_);
  return chosen ? std::optional(ids[*chosen]) : std::nullopt;
}

// igraph, NetworkX and others number the nodes themselves, and keep the user's ids in an attribute.
std::optional<std::uint32_t> AttributedGraphs::attribute_of_names(
    std::optional<std::uint32_t> labels) const {
  if (const auto names = attribute_named(node_attributes, "name"); names && names != labels) {
    return names;
  }
  const auto captions = attribute_named(node_attributes, "label");
  return labels_are_captions_ && captions && captions != labels && holds_names(*captions)
             ? captions
             : std::nullopt;
}

VertexId AttributedGraphs::vertex_of(std::uint32_t id, std::string_view end,
                                     std::uint64_t line) const {
  if (const std::optional<VertexId> vertex = vertices_[id]) return *vertex;
  reading_.refuse(line, fmt::format("the edge's {} {} is no node of this graph; declare it", end,
                                    quoted_excerpt(ids_.text(id))));
}

void AttributedGraphs::finish() {
  GraphBuilder& builder = reading_.builder;
  const auto vertex_attribute = choose_labels(node_attributes, "vertex");
  const auto edge_attribute = choose_labels(edge_attributes, "edge");
  const auto vertex_labels = node_attributes.values_of(vertex_attribute, nodes_.size());
  const auto edge_labels = edge_attributes.values_of(edge_attribute, links_.size());
  const auto names = node_attributes.values_of(attribute_of_names(vertex_attribute), nodes_.size());
  const auto classes =
      graph_attributes.values_of(attribute_named(graph_attributes, "class"), graphs_.size());
  vertices_.resize(ids_.size());
  for (std::size_t graph = 0, node = 0, link = 0; graph < graphs_.size(); ++graph) {
    const std::size_t first_node = node;
    for (; node < graphs_[graph].end_node; ++node) {
      const auto [id, line] = nodes_[node];
      if (ids_.text(id).empty() || vertices_[id]) {
        reading_.refuse(line, fmt::format("the node's id {} is empty or taken; give it another",
                                          quoted_excerpt(ids_.text(id))));
      }
      const std::optional<std::string_view> label = vertex_labels[node];
      const std::string_view name = names[node].value_or("");
      vertices_[id] =
          builder.add_vertex(label ? builder.vertex_label(*label) : builder.no_vertex_label(),
                             VertexName::of(name.empty() ? ids_.text(id) : name), line);
    }
    for (; link < graphs_[graph].end_link; ++link) {
      const auto [source, target, is_arc, line] = links_[link];
      const std::optional<std::string_view> label = edge_labels[link];
      reading_.add_declared_edge(
          {vertex_of(source, "source", line), vertex_of(target, "target", line),
           label ? builder.edge_label(*label) : builder.no_edge_label()},
          is_arc, line);
    }
    builder.end_graph(graphs_[graph].name, graphs_[graph].line, classes[graph].value_or(""));
    for (std::size_t i = first_node; i < node; ++i) vertices_[nodes_[i].id].reset();
  }
  const auto lacking = [](const AttributeTable::Values& values) {
    return std::ranges::count(values, false, &std::optional<std::string_view>::has_value);
  };
  const GraphOptions& options = reading_.options.graph;
  const auto unlabelled =
      (vertex_attribute && !options.ignore_vertex_labels ? lacking(vertex_labels) : 0) +
      (edge_attribute && !options.ignore_edge_labels ? lacking(edge_labels) : 0);
  if (unlabelled > 0) {
    reading_.warn(
        0, fmt::format(
               "{} nodes or edges lack the attribute that labels the others, and got the label {}",
               unlabelled, kNoLabel));
  }
}

}  // namespace lode::internal
