// GraphML as NetworkX, igraph and Gephi write it. pugixml expands no entities and never recurses.

#include <fmt/format.h>

#include <algorithm>
#include <pugixml.hpp>

#include "core/io/readers/readers.h"
#include "core/io/readers/vertex_ids.h"

namespace lode::internal {
namespace {

constexpr int kDeepestElement = 256;

// GraphML's declaration of one attribute of nodes, edges or graphs. Its key is null if the file
// declares no such attribute.
struct Attribute {
  pugi::xml_node key;

  std::optional<std::string_view> of(pugi::xml_node owner) const {
    if (key.empty()) return std::nullopt;
    pugi::xml_node value =
        owner.find_child_by_attribute("data", "key", key.attribute("id").value());
    if (value.empty()) value = key.child("default");
    return value.empty() ? std::nullopt : std::optional<std::string_view>(value.text().get());
  }
};

class GraphMl : public pugi::xml_tree_walker {
 public:
  explicit GraphMl(Reading& reading) : reading_(reading), builder_(reading.builder) {}

  void parse(TextSource& source) {
    for (TextBlock block; source.next(block);) text_ += block.text;
    for (std::size_t at = text_.find('\n'); at != std::string::npos;
         at = text_.find('\n', at + 1)) {
      line_ends_.push_back(static_cast<std::ptrdiff_t>(at));
    }
    const pugi::xml_parse_result result = document_.load_buffer_inplace(
        text_.data(), text_.size(), pugi::parse_default | pugi::parse_ws_pcdata_single,
        pugi::encoding_utf8);
    if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
    if (result.status != pugi::status_ok) {
      reading_.refuse(
          line_at(result.offset),
          fmt::format("the XML is malformed ({}); mend it, or check that it is not cut off",
                      result.description()));
    }
    document_.traverse(*this);
  }

  void read() {
    const pugi::xml_node root = document_.child("graphml");
    vertex_labels_ = choose_labels("node", reading_.options.vertex_attribute, "vertex");
    edge_labels_ = choose_labels("edge", reading_.options.edge_attribute, "edge");
    classes_ = find_attribute("graph", "class");
    // igraph numbers the nodes itself, and keeps the user's ids as names.
    if (const Attribute names = find_attribute("node", "name"); names.key != vertex_labels_.key) {
      names_ = names;
    }
    for (const pugi::xml_node graph : root.children("graph")) read_graph(graph);
    if (has_arcs_ && !reading_.options.graph.directed) {
      reading_.warn(0, "it declares directed edges, which were read as undirected; give " +
                           option_name("directed") + " to keep their direction");
    }
    if (unlabelled_ > 0) {
      reading_.warn(
          0,
          fmt::format(
              "{} nodes or edges lack the attribute that labels the others, and got the label {}",
              unlabelled_, kNoLabel));
    }
  }

 private:
  bool for_each(pugi::xml_node& node) override {
    if (depth() > kDeepestElement) {
      refuse(node, fmt::format("elements are nested over {} deep, which is the limit; flatten them",
                               kDeepestElement));
    }
    const std::string_view name = node.name();
    if (name == "hyperedge" || (name == "graph" && depth() > 1)) {
      refuse(node, "hyperedges and nested graphs cannot be mined; save a flat graph");
    }
    if (name == "graphml" && !node.next_sibling("graphml").empty()) {
      refuse(node.next_sibling("graphml"), "a second document starts here; put all graphs in one");
    }
    return true;
  }

  std::uint64_t line_at(std::ptrdiff_t offset) const {
    return 1 + static_cast<std::uint64_t>(std::ranges::lower_bound(line_ends_, offset) -
                                          line_ends_.begin());
  }
  std::uint64_t line_of(pugi::xml_node node) const { return line_at(node.offset_debug()); }
  [[noreturn]] void refuse(pugi::xml_node node, std::string_view message) const {
    reading_.refuse(line_of(node), message);
  }

  std::vector<pugi::xml_node> keys_for(std::string_view owner) const {
    std::vector<pugi::xml_node> keys;
    for (const pugi::xml_node key : document_.child("graphml").children("key")) {
      const std::string_view domain = key.attribute("for").as_string("all");
      if ((domain == owner || domain == "all") && !key.attribute("attr.name").empty()) {
        keys.push_back(key);
      }
    }
    return keys;
  }

  Attribute find_attribute(std::string_view owner, std::string_view name) const {
    for (const pugi::xml_node key : keys_for(owner)) {
      if (lower_case(key.attribute("attr.name").value()) == lower_case(name)) return {key};
    }
    return {};
  }

  Attribute choose_labels(std::string_view owner, const std::string& given, std::string_view kind) {
    std::vector<std::string> names;
    std::vector<pugi::xml_node> texts;
    for (const pugi::xml_node key : keys_for(owner)) {
      const std::string name = lower_case(key.attribute("attr.name").value());
      names.push_back(quoted_excerpt(key.attribute("attr.name").value()));
      if (key.attribute("attr.type").as_string() == std::string_view("string") && name != "name" &&
          name != "id") {
        texts.push_back(key);
      }
    }
    if (!given.empty()) {
      const Attribute named = find_attribute(owner, given);
      if (named.key.empty()) {
        reading_.refuse(0, fmt::format("its {}s have no attribute {}; give one of: {}", owner,
                                       quoted_excerpt(given), fmt::join(names, ", ")));
      }
      return named;
    }
    Attribute chosen;
    for (const char* const usual :
         {"label", "edge label", "type", "kind", "element", "symbol", "relation", "interaction"}) {
      if (chosen.key.empty()) chosen = find_attribute(owner, usual);
    }
    if (chosen.key.empty() && texts.size() == 1) chosen.key = texts[0];
    if (!names.empty()) {
      reading_.note(fmt::format("Took {0} as the {1} labels; --{1}-attribute chooses among {2}.",
                                chosen.key.empty()
                                    ? "no attribute"
                                    : quoted_excerpt(chosen.key.attribute("attr.name").value()),
                                kind, fmt::join(names, ", ")));
    }
    return chosen;
  }

  std::optional<std::string_view> label_of(const Attribute& attribute, pugi::xml_node owner) {
    const std::optional<std::string_view> label = attribute.of(owner);
    unlabelled_ += !label && !attribute.key.empty() ? 1 : 0;
    return label;
  }

  void read_graph(pugi::xml_node graph) {
    ids_.clear();
    for (const pugi::xml_node node : graph.children("node")) {
      const std::string_view id = node.attribute("id").value();
      if (id.empty() || !ids_.add(VertexName::of(id))) {
        refuse(node, fmt::format("the node's id {} is empty or taken; give it another",
                                 quoted_excerpt(id)));
      }
      const std::optional<std::string_view> label = label_of(vertex_labels_, node);
      builder_.add_vertex(label ? builder_.vertex_label(*label) : builder_.no_vertex_label(),
                          VertexName::of(names_.of(node).value_or(id)), line_of(node));
    }
    const bool has_arcs = graph.attribute("edgedefault").value() == std::string_view("directed");
    for (const pugi::xml_node edge : graph.children("edge")) {
      const VertexId from = end_of(edge, "source");
      const VertexId to = end_of(edge, "target");
      const std::optional<std::string_view> text = label_of(edge_labels_, edge);
      const LabelId label = text ? builder_.edge_label(*text) : builder_.no_edge_label();
      const bool is_arc = edge.attribute("directed").as_bool(has_arcs);
      has_arcs_ = has_arcs_ || is_arc;
      builder_.add_edge(from, to, label, line_of(edge));
      if (!is_arc && reading_.options.graph.directed && from != to) {
        builder_.add_edge(to, from, label, line_of(edge));
      }
    }
    builder_.end_graph(graph.attribute("id").value(), line_of(graph),
                       classes_.of(graph).value_or(""));
  }

  VertexId end_of(pugi::xml_node edge, const char* end) const {
    const std::string_view id = edge.attribute(end).value();
    if (const std::optional<VertexId> vertex = ids_.find(VertexName::of(id))) return *vertex;
    refuse(edge, fmt::format("the edge's {} {} is no node of this graph; declare it", end,
                             quoted_excerpt(id)));
  }

  Reading& reading_;
  GraphBuilder& builder_;
  std::string text_;
  std::vector<std::ptrdiff_t> line_ends_;
  pugi::xml_document document_;
  Attribute vertex_labels_;
  Attribute edge_labels_;
  Attribute names_;
  Attribute classes_;
  VertexIds ids_;
  bool has_arcs_ = false;
  std::uint64_t unlabelled_ = 0;
};

}  // namespace

void read_graphml(TextSource& source, Reading& reading) {
  GraphMl file(reading);
  file.parse(source);
  file.read();
}

}  // namespace lode::internal
