// Gephi's GEXF. A dynamic graph is read as the union of all its times.

#include <map>
#include <set>

#include "core/io/readers/attributed/attributed_graphs.h"
#include "core/io/readers/attributed/xml_document.h"
#include "core/io/readers/readers.h"

namespace lode::internal {
namespace {

class Gexf {
 public:
  Gexf(TextSource& source, Reading& reading)
      : xml_(source, "gexf", reading), reading_(reading), graphs_(reading, true) {}

  void read() {
    for (const pugi::xml_node graph : xml_.root().children("graph")) read_graph(graph);
    graphs_.finish();
  }

 private:
  struct Declaration {
    std::string title;
    bool is_text = true;
  };
  using Declarations = std::map<std::string, Declaration>;  // By id.

  static Declarations declare(pugi::xml_node graph, std::string_view owner, AttributeTable& table) {
    Declarations declared;
    for (const pugi::xml_node list : graph.children("attributes")) {
      if (list.attribute("class").value() != owner) continue;
      for (const pugi::xml_node attribute : list.children("attribute")) {
        const char* const id = attribute.attribute("id").value();
        const auto& [title, is_text] =
            declared[id] = {attribute.attribute("title").as_string(id),
                            lower_case(attribute.attribute("type").value()) == "string"};
        if (const pugi::xml_node fallback = attribute.child("default"); !fallback.empty()) {
          table.set(std::nullopt, title, XmlDocument::text_of(fallback), is_text);
        }
      }
    }
    return declared;
  }

  void read_values(pugi::xml_node owner, std::size_t item, const Declarations& declared,
                   AttributeTable& table) {
    for (const std::string_view own : {"label", "kind", "weight"}) {
      const pugi::xml_attribute value = owner.attribute(own.data());
      if (!value.empty()) table.set(item, own, value.value(), own != "weight");
    }
    std::set<std::string> seen;
    for (const pugi::xml_node value : owner.child("attvalues").children("attvalue")) {
      const std::string id = value.attribute("for").as_string(value.attribute("id").value());
      const auto known = declared.find(id);
      const Declaration attribute = known != declared.end() ? known->second : Declaration{id};
      table.set(item, attribute.title, value.attribute("value").value(), attribute.is_text);
      if (!seen.insert(id).second && attribute.is_text &&
          !std::exchange(has_warned_of_changes_, true)) {
        reading_.warn(
            xml_.line_of(value),
            "the attribute " + quoted_excerpt(attribute.title) +
                " changes with time, and its last value was taken; export one time to choose");
      }
    }
  }

  void read_graph(pugi::xml_node graph) {
    const Declarations of_nodes = declare(graph, "node", graphs_.node_attributes);
    const Declarations of_edges = declare(graph, "edge", graphs_.edge_attributes);
    if (graph.attribute("mode").value() == std::string_view("dynamic")) {
      reading_.note("Took the nodes and edges of all times together.");
    }
    for (const pugi::xml_node list : graph.children("nodes")) {
      for (const pugi::xml_node node : list.children("node")) {
        if (!node.child("nodes").empty() || !node.child("edges").empty()) {
          xml_.refuse(node, "nested graphs cannot be mined; save a flat graph");
        }
        read_values(node, graphs_.add_node(node.attribute("id").value(), xml_.line_of(node)),
                    of_nodes, graphs_.node_attributes);
      }
    }
    const char* const usual_type = graph.attribute("defaultedgetype").as_string("undirected");
    for (const pugi::xml_node list : graph.children("edges")) {
      for (const pugi::xml_node edge : list.children("edge")) {
        const bool is_arc =
            edge.attribute("type").as_string(usual_type) == std::string_view("directed");
        read_values(edge,
                    graphs_.add_edge(edge.attribute("source").value(),
                                     edge.attribute("target").value(), is_arc, xml_.line_of(edge)),
                    of_edges, graphs_.edge_attributes);
      }
    }
    graphs_.end_graph(graph.attribute("name").value(), xml_.line_of(graph));
  }

  XmlDocument xml_;
  Reading& reading_;
  AttributedGraphs graphs_;
  bool has_warned_of_changes_ = false;
};

}  // namespace

void read_gexf(TextSource& source, Reading& reading) { Gexf(source, reading).read(); }

}  // namespace lode::internal
