// Reads JSON Lines with one object for each graph, in the form in which lode writes patterns.

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/io/readers/readers.h"
#include "core/io/streams/line_reader.h"

namespace lode::internal {
namespace {

struct JsonGraph {
  std::string name;
  std::string graph_class;
  std::vector<std::string> labels;
  struct Link {
    std::uint64_t from;
    std::uint64_t to;
    std::optional<std::string> label;
  };
  std::vector<Link> edges;
  std::optional<PatternFacts> facts;
  bool is_directed = false;
};

std::string text_of(const nlohmann::json& value) {
  return value.is_number() ? value.dump() : value.get<std::string>();
}

// Throws nlohmann::json's exceptions or std::invalid_argument for a malformed line.
JsonGraph parse_graph(std::string_view line) {
  constexpr int kDeepestValue = 16;
  const auto object =
      nlohmann::json::parse(line, [](int depth, auto /*event*/, const nlohmann::json& /*value*/) {
        if (depth > kDeepestValue) throw std::invalid_argument("it is nested too deeply");
        return true;
      });
  JsonGraph graph{text_of(object.value("id", nlohmann::json(""))),
                  text_of(object.value("class", nlohmann::json("")))};
  if (!object.at("vertices").is_array() || !object.at("edges").is_array()) {
    throw std::invalid_argument("its vertices or edges are no list");
  }
  for (const nlohmann::json& label : object.at("vertices")) graph.labels.push_back(text_of(label));
  for (const nlohmann::json& edge : object.at("edges")) {
    const auto is_vertex = [&](std::size_t i) {
      return edge.at(i).is_number_unsigned() && edge[i].get<std::uint64_t>() < graph.labels.size();
    };
    if (!is_vertex(0) || !is_vertex(1) || edge.size() > 3) {
      throw std::invalid_argument("an edge does not join two of its vertices");
    }
    graph.edges.push_back({edge[0], edge[1]});
    if (edge.size() > 2) graph.edges.back().label = text_of(edge[2]);
  }
  graph.is_directed = object.value("directed", false);
  if (!object.contains("support")) return graph;
  graph.facts = {object.at("support").get<std::uint64_t>(), object.value("exact", true)};
  graph.facts->smarts = object.value("smarts", "");
  graph.facts->whole_rings = object.value("whole_rings", false);
  graph.facts->focus = object.value("focus", "");
  for (const auto& [key, fact] :
       {std::pair("log10_p", &graph.facts->log10_p), {"odds_ratio", &graph.facts->odds_ratio}}) {
    if (object.contains(key) && object[key].is_number()) *fact = object[key].get<double>();
  }
  const nlohmann::json shares = object.value("class_share", nlohmann::json::object());
  for (const auto& [name, support] :
       object.value("class_support", std::map<std::string, std::uint64_t>())) {
    graph.facts->classes.push_back({name, support, shares.value(name, 0.0)});
  }
  return graph;
}

}  // namespace

void read_json_lines(TextSource& source, Reading& reading) {
  GraphBuilder& builder = reading.builder;
  bool has_arcs = false;
  for (LineReader lines(source); lines.next_filled();) {
    JsonGraph graph;
    try {
      graph = parse_graph(lines.text());
    } catch (const std::bad_alloc&) {
      throw;
    } catch (const std::exception& error) {
      const std::string_view cause = error.what();
      reading.reject(
          lines.number(),
          fmt::format(
              R"(this is not a graph: {}; write one object a line, such as {{"vertices":["C","O"],"edges":[[0,1,"double"]]}})",
              quoted_excerpt(cause.substr(cause.starts_with('[') ? cause.find(' ') + 1 : 0))));
      continue;
    }
    for (VertexId vertex = 0; vertex < graph.labels.size(); ++vertex) {
      builder.add_vertex(builder.vertex_label(graph.labels[vertex]), {vertex, {}}, lines.number());
    }
    for (const auto& [from, to, label] : graph.edges) {
      builder.add_edge(static_cast<VertexId>(from), static_cast<VertexId>(to),
                       label ? builder.edge_label(*label) : builder.no_edge_label(),
                       lines.number());
    }
    if (graph.facts) builder.describe_pattern(*graph.facts);
    builder.end_graph(graph.name, lines.number(), graph.graph_class);
    has_arcs = has_arcs || graph.is_directed;
  }
  if (has_arcs && !reading.options.graph.directed) {
    reading.refuse(0, "it holds directed graphs; give " + option_name("directed"));
  }
}

}  // namespace lode::internal
