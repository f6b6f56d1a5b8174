// JSON with lists of nodes and links, as NetworkX, D3, Cytoscape.js and graphology write it. A file
// may hold several such objects, in a list or one after another.

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/io/readers/attributed/attributed_graphs.h"
#include "core/io/readers/readers.h"

namespace lode::internal {
namespace {

using Json = nlohmann::json;

std::string spelled(const Json& value) {
  return value.is_string() ? value.get<std::string>() : value.dump();
}

// The member with the first of these keys that the value has, or null.
const Json* member_of(const Json& value, std::initializer_list<const char*> keys) {
  for (const char* const key : keys) {
    if (const auto member = value.find(key); member != value.end()) return &*member;
  }
  return nullptr;
}

// Cytoscape.js may keep its nodes and edges in one list.
bool is_list_of_elements(const Json& list) {
  return list.is_array() && !list.empty() && std::ranges::all_of(list, [](const Json& item) {
           return item.contains("data") &&
                  member_of(item, {"nodes", "elements", "graph"}) == nullptr;
         });
}

Json sorted_elements(const Json& list) {
  Json graph{{"nodes", Json::array()}, {"edges", Json::array()}};
  for (Json item : list) {
    const bool is_edge = item.at("data").contains("source") && item.at("data").contains("target");
    item.erase("group");  // It says "nodes" or "edges", and is no label.
    graph[is_edge ? "edges" : "nodes"].push_back(std::move(item));
  }
  return graph;
}

class NodeLink {
 public:
  explicit NodeLink(Reading& reading) : reading_(reading), graphs_(reading, true) {}

  void read(std::string_view text) {
    for (std::string_view rest = text; !trimmed(rest).empty();) {
      for (; is_blank(rest[0]); rest.remove_prefix(1)) line_ += rest[0] == '\n' ? 1 : 0;
      const std::string_view value = rest.substr(0, length_of_value(rest));
      const Json document = parse(value);
      if (is_list_of_elements(document)) {
        read_graph(sorted_elements(document));
      } else if (document.is_array()) {
        for (const Json& graph : document) read_graph(graph);
      } else {
        read_graph(document);
      }
      line_ += count_lines(value);
      rest.remove_prefix(value.size());
    }
    graphs_.finish();
  }

 private:
  // It also limits the depth, as printing a value recurses.
  std::size_t length_of_value(std::string_view text) const {
    constexpr int kDeepestValue = 64;
    int depth = 0;
    bool is_quoted = false;
    for (std::size_t i = 0; i < text.size(); ++i) {
      const char c = text[i];
      if (c == '"') is_quoted = !is_quoted;
      if (is_quoted) {
        i += c == '\\' ? 1 : 0;
      } else if ((c == '{' || c == '[') && ++depth > kDeepestValue) {
        reading_.refuse(
            line_ + count_lines(text.substr(0, i)),
            fmt::format("values are nested over {} deep, which is the limit; flatten them",
                        kDeepestValue));
      } else if ((c == '}' || c == ']') && --depth <= 0) {
        return i + 1;
      }
    }
    return text.size();
  }

  Json parse(std::string_view value) const try {
    return Json::parse(value);
  } catch (const Json::parse_error& error) {
    reading_.refuse(line_ + count_lines(trimmed(value.substr(0, error.byte))),
                    "the JSON is malformed; mend it, or check that it is not cut off");
  } catch (const Json::exception&) {
    reading_.refuse(line_, "the JSON holds a number that is too large; put it in quotes");
  }

  // An item's members, with those that Cytoscape.js and graphology keep in an inner object.
  Json flattened(const Json& item) const {
    if (!item.is_object()) {
      reading_.refuse(line_, quoted_excerpt(item.dump()) + " is no node or link; write an object");
    }
    Json flat = item;
    if (const Json* const inner = member_of(item, {"data", "attributes"});
        inner != nullptr && inner->is_object()) {
      flat.insert(inner->begin(), inner->end());
    }
    return flat;
  }

  static void set_members(const Json& item, std::size_t position, AttributeTable& table) {
    for (const auto& [key, value] : item.items()) {
      const bool is_structure = key == "id" || key == "key" || key == "source" || key == "target" ||
                                key == "from" || key == "to" || key == "undirected";
      if (!is_structure && value.is_primitive() && !value.is_null()) {
        table.set(position, key, spelled(value), value.is_string());
      }
    }
  }

  void read_nodes(const Json& nodes) {
    ids_.clear();
    has_numeric_ids_ = false;
    for (const Json& item : nodes) {
      const Json node = item.is_primitive() ? Json{{"id", item}} : flattened(item);
      const Json* id = member_of(node, {"id", "key"});
      has_numeric_ids_ = has_numeric_ids_ || (id != nullptr && id->is_number());
      has_spelled_numbers_ =
          has_spelled_numbers_ || (id != nullptr && id->is_string() && whole_number(spelled(*id)));
      // In D3's files a node may have no id, and names may repeat.
      ids_.push_back(id != nullptr ? spelled(*id) : std::to_string(ids_.size()));
      if (const Json* const name = member_of(node, {"name"}); id == nullptr && name != nullptr) {
        by_name_.emplace(spelled(*name), ids_.back());
      }
      set_members(node, graphs_.add_node(ids_.back(), line_), graphs_.node_attributes);
    }
  }

  // D3 and early NetworkX give an end by its position among the nodes.
  std::string id_of_end(const Json* end, const Json& link) {
    if (end == nullptr) {
      reading_.refuse(
          line_, "the link " + quoted_excerpt(link.dump()) + " lacks its source or target; add it");
    }
    if (end->is_object() && end->contains("id")) return spelled(end->at("id"));
    if (end->is_number_unsigned() && !has_numeric_ids_ && end->get<std::size_t>() < ids_.size()) {
      const std::string& id = ids_[end->get<std::size_t>()];
      if (has_spelled_numbers_ && id != spelled(*end) &&
          !std::exchange(has_warned_of_positions_, true)) {
        reading_.choose(
            line_, "a number at the end of a link",
            {{Evidence::kPlausible, "a position among the nodes", "the ends by their ids"},
             {Evidence::kPlausible, "a node's id", "the ends in quotes"}});
      }
      return id;
    }
    const auto named = by_name_.find(spelled(*end));
    return named != by_name_.end() ? named->second : spelled(*end);
  }

  void add_link(const std::string& source, const Json* target, const Json& link, bool has_arcs) {
    const Json* const undirected = member_of(link, {"undirected"});
    const bool is_arc = has_arcs && (undirected == nullptr || *undirected != true);
    set_members(link, graphs_.add_edge(source, id_of_end(target, link), is_arc, line_),
                graphs_.edge_attributes);
  }

  void read_graph(const Json& outer) {
    const Json* inner = outer.contains("nodes") ? &outer : member_of(outer, {"elements", "graph"});
    Json sorted;
    if (inner != nullptr && is_list_of_elements(*inner)) {
      inner = &(sorted = sorted_elements(*inner));
    }
    const Json* const nodes = inner == nullptr ? nullptr : member_of(*inner, {"nodes"});
    const Json* const links =
        inner == nullptr ? nullptr : member_of(*inner, {"links", "edges", "adjacency"});
    if (nodes == nullptr || links == nullptr || !nodes->is_array() || !links->is_array()) {
      reading_.refuse(
          line_,
          R"(this JSON is not a graph; write such as {"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":"a","target":"b"}]})");
    }
    const auto has = [](const Json* object, const char* key, const Json& value) {
      return object != nullptr && object->contains(key) && object->at(key) == value;
    };
    const bool has_arcs = has(&outer, "directed", true) || has(inner, "directed", true) ||
                          has(member_of(outer, {"options"}), "type", "directed") ||
                          has(member_of(outer, {"options"}), "type", "mixed");
    by_name_.clear();
    read_nodes(*nodes);
    const bool is_by_node = links == member_of(*inner, {"adjacency"});
    for (std::size_t i = 0; i < links->size(); ++i) {
      if (!is_by_node) {
        const Json link = flattened((*links)[i]);
        add_link(id_of_end(member_of(link, {"source", "from"}), link),
                 member_of(link, {"target", "to"}), link, has_arcs);
        continue;
      }
      if (i >= ids_.size()) {
        reading_.refuse(line_, "there are more adjacency lists than nodes; give one for each");
      }
      for (const Json& item : (*links)[i]) {
        const Json link = flattened(item);
        add_link(ids_[i], member_of(link, {"id"}), link, has_arcs);
      }
    }
    const Json* const own = member_of(outer, {"graph", "data", "attributes"});
    const Json* const name = own == nullptr ? nullptr : member_of(*own, {"name"});
    const std::size_t graph = graphs_.end_graph(name == nullptr ? "" : spelled(*name), line_);
    if (own != nullptr && own->is_object()) set_members(*own, graph, graphs_.graph_attributes);
  }

  Reading& reading_;
  AttributedGraphs graphs_;
  std::uint64_t line_ = 1;  // Where the current object starts.
  std::vector<std::string> ids_;
  std::map<std::string, std::string> by_name_;
  bool has_numeric_ids_ = false;
  bool has_spelled_numbers_ = false;
  bool has_warned_of_positions_ = false;
};

}  // namespace

void read_node_link(TextSource& source, Reading& reading) {
  NodeLink(reading).read(source.read_whole());
}

}  // namespace lode::internal
