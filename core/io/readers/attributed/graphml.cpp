// GraphML as NetworkX, igraph, Gephi, Cytoscape and yEd write it.

#include <map>

#include "core/io/readers/attributed/attributed_graphs.h"
#include "core/io/readers/attributed/xml_document.h"
#include "core/io/readers/readers.h"

namespace lode::internal {
namespace {

class GraphMl {
 public:
  GraphMl(TextSource& source, Reading& reading)
      : xml_(source, "graphml", reading), graphs_(reading, false) {}

  void read() {
    for (const pugi::xml_node key : xml_.root().children("key")) declare(key);
    for (const pugi::xml_node graph : xml_.root().children("graph")) read_graph(graph);
    graphs_.finish();
  }

 private:
  struct Key {
    std::string name;
    bool is_text = true;
    bool is_drawing = false;
  };

  void declare(pugi::xml_node element) {
    const std::string id = element.attribute("id").value();
    const std::string domain = element.attribute("for").as_string("all");
    const Key key{element.attribute("attr.name").as_string(id.c_str()),
                  element.attribute("attr.type").as_string("string") == std::string_view("string"),
                  !element.attribute("yfiles.type").empty()};
    keys_[{id, domain}] = key;
    const pugi::xml_node fallback = element.child("default");
    if (fallback.empty() || key.is_drawing) return;
    for (const auto& [owner, table] :
         {std::pair("node", &graphs_.node_attributes), std::pair("edge", &graphs_.edge_attributes),
          std::pair("graph", &graphs_.graph_attributes)}) {
      if (domain == owner || domain == "all") {
        table->set(std::nullopt, key.name, XmlDocument::text_of(fallback), key.is_text);
      }
    }
  }

  // Some programs declare a key for one kind of element and use it on another, or never declare it.
  Key key_of(const std::string& id, const std::string& owner) const {
    auto key = keys_.find({id, owner});
    if (key == keys_.end()) key = keys_.lower_bound({id, ""});
    return key != keys_.end() && key->first.first == id ? key->second : Key{id};
  }

  void read_data(pugi::xml_node owner, std::size_t item, AttributeTable& table) const {
    for (const pugi::xml_node data : owner.children("data")) {
      const Key key = key_of(data.attribute("key").value(), owner.name());
      if (!key.is_drawing) {
        table.set(item, key.name, XmlDocument::text_of(data), key.is_text);
        continue;
      }
      const pugi::xml_node label = data.find_node([](pugi::xml_node node) {
        const std::string_view name = node.name();
        return (name.ends_with(":NodeLabel") || name.ends_with(":EdgeLabel")) &&
               !trimmed(XmlDocument::text_of(node)).empty();
      });
      if (!label.empty()) table.set(item, "yEd label", trimmed(XmlDocument::text_of(label)), true);
    }
  }

  void refuse_unless_flat(pugi::xml_node element) const {
    if (element.empty()) return;
    xml_.refuse(element, "hyperedges and nested graphs cannot be mined; save a flat graph");
  }

  // Ids must be unique in a document, so a writer makes them up, and the user's goes into "name".
  std::string name_of_graph(pugi::xml_node graph) const {
    const std::string_view id = graph.attribute("id").value();
    const bool is_made_up = id.starts_with('g') && whole_number(id.substr(1));
    for (const pugi::xml_node data : graph.children("data")) {
      if (is_made_up && key_of(data.attribute("key").value(), "graph").name == "name") {
        return XmlDocument::text_of(data);
      }
    }
    return std::string(id);
  }

  void read_graph(pugi::xml_node graph) {
    refuse_unless_flat(graph.child("hyperedge"));
    for (const pugi::xml_node node : graph.children("node")) {
      refuse_unless_flat(node.child("graph"));
      read_data(node, graphs_.add_node(node.attribute("id").value(), xml_.line_of(node)),
                graphs_.node_attributes);
    }
    const bool has_arcs = graph.attribute("edgedefault").value() == std::string_view("directed");
    for (const pugi::xml_node edge : graph.children("edge")) {
      refuse_unless_flat(edge.child("graph"));
      read_data(edge,
                graphs_.add_edge(edge.attribute("source").value(), edge.attribute("target").value(),
                                 edge.attribute("directed").as_bool(has_arcs), xml_.line_of(edge)),
                graphs_.edge_attributes);
    }
    read_data(graph, graphs_.end_graph(name_of_graph(graph), xml_.line_of(graph)),
              graphs_.graph_attributes);
  }

  XmlDocument xml_;
  AttributedGraphs graphs_;
  std::map<std::pair<std::string, std::string>, Key> keys_;  // By id, and by what they are for.
};

}  // namespace

void read_graphml(TextSource& source, Reading& reading) { GraphMl(source, reading).read(); }

}  // namespace lode::internal
