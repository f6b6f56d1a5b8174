#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/io/readers/reading.h"

namespace lode::internal {

// The attributes of one kind of item, such as the nodes, by name and by the item's position.
class AttributeTable {
 public:
  using Values = std::vector<std::optional<std::string_view>>;

  struct Column {
    bool is_text = false;
    bool is_used = false;  // Some value is not empty.
    std::optional<std::uint32_t> fallback;
    std::vector<std::pair<std::uint32_t, std::uint32_t>> cells;  // An item, and its text.
  };

  // Without an item, it sets the value of those items that have none.
  void set(std::optional<std::size_t> item, std::string_view name, std::string_view value,
           bool is_text);

  const Dictionary& names() const { return names_; }
  const Column& column(std::uint32_t id) const { return columns_[id]; }
  // One for each of so many items. All are absent if there is no such attribute.
  Values values_of(std::optional<std::uint32_t> id, std::size_t items) const;

 private:
  Dictionary names_;
  Dictionary texts_;
  std::vector<Column> columns_;
};

// A file whose nodes and edges have named attributes, held whole. Which attributes are the labels
// can be chosen only when all are known, and edges may come before their nodes. Each format's
// reader fills this, and the rules are then the same for all.
class AttributedGraphs {
 public:
  // With `labels_are_captions`, the format's own "label" is what a drawing shows beside a node.
  AttributedGraphs(Reading& reading, bool labels_are_captions)
      : reading_(reading), labels_are_captions_(labels_are_captions) {}

  // These three return the item's position, for its attributes.
  std::size_t add_node(std::string_view id, std::uint64_t line);
  std::size_t add_edge(std::string_view source, std::string_view target, bool is_arc,
                       std::uint64_t line);
  std::size_t end_graph(std::string_view name, std::uint64_t line);

  // Passes all to the builder.
  void finish();

  AttributeTable node_attributes;
  AttributeTable edge_attributes;
  AttributeTable graph_attributes;

 private:
  struct Node {
    std::uint32_t id;
    std::uint64_t line;
  };
  struct Link {
    std::uint32_t source;
    std::uint32_t target;
    bool is_arc;
    std::uint64_t line;
  };
  struct Graph {
    std::string name;
    std::uint64_t line;
    std::size_t end_node;
    std::size_t end_link;
  };

  std::optional<std::uint32_t> choose_labels(const AttributeTable& table, std::string_view kind);
  bool holds_names(std::uint32_t attribute) const;
  std::optional<std::uint32_t> attribute_of_names(std::optional<std::uint32_t> labels) const;
  VertexId vertex_of(std::uint32_t id, std::string_view end, std::uint64_t line) const;

  Reading& reading_;
  bool labels_are_captions_;
  Dictionary ids_;
  std::vector<Node> nodes_;
  std::vector<Link> links_;
  std::vector<Graph> graphs_;
  std::vector<std::optional<VertexId>> vertices_;  // By id, in the graph that is being passed on.
};

}  // namespace lode::internal
