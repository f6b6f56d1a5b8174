#include "core/io/report/report.h"
#include <algorithm>
#include <cmath>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <numeric>
#include "core/io/report/drawing.h"

namespace lode::internal {
namespace {

// The build makes a string literal of page.html.
constexpr std::string_view kPage =
#include "report_page.inc"
    ;
constexpr std::string_view kDataMark = "@DATA@";

nlohmann::json list_of(const Dictionary& labels) {
  nlohmann::json texts = nlohmann::json::array();
  for (LabelId label = 0; label < labels.size(); ++label) texts.push_back(labels.text(label));
  return texts;
}

nlohmann::json record_of(const LoadedGraphs& patterns, GraphId id,
                         const std::vector<double>& places, Dictionary& classes) {
  const GraphView graph = patterns.graphs.graph(id);
  nlohmann::json record = {{"id", patterns.graphs.name(id)},
                           {"vertices", graph.labels},
                           {"edges", nlohmann::json::array()},
                           {"places", nlohmann::json::array()},
                           {"classes", nlohmann::json::array()}};
  for (const Edge& edge : graph.edges) record["edges"].push_back({edge.from, edge.to, edge.label});
  for (const double coordinate : places) record["places"].push_back(std::lround(100 * coordinate));
  const PatternFacts* const facts = patterns.facts_of(id);
  if (facts == nullptr) return record;
  record["support"] = facts->support;
  if (!facts->exact) record["bound"] = true;
  if (!facts->smarts.empty()) record["smarts"] = facts->smarts;
  for (const auto& [name, support, share] : facts->classes) {
    record["classes"].push_back({classes.intern(name), support, share});
  }
  return record;
}

// Inside a script element, a '<' could end it.
std::string to_script_text(const nlohmann::json& data) {
  std::string text;
  for (const char c : data.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace)) {
    c == '<' ? text += "\\u003c" : text += c;
  }
  return text;
}

}  // namespace

void write_report(const LoadedGraphs& patterns, const std::string& path, std::size_t shown,
                  Output& output, const Parallel& parallel) {
  const GraphSet& graphs = patterns.graphs;
  std::vector<GraphId> chosen(graphs.size());
  std::iota(chosen.begin(), chosen.end(), 0);
  std::vector<std::uint64_t> by_size;
  for (const GraphId id : chosen) {
    by_size.resize(std::max(by_size.size(), graphs.graph(id).edges.size() + 1));
    ++by_size[graphs.graph(id).edges.size()];
  }
  std::ranges::stable_sort(chosen, std::greater<>(), [&](GraphId id) {
    return patterns.facts_of(id) != nullptr ? patterns.facts_of(id)->support : 0;
  });
  chosen.resize(shown);
  const std::vector<std::vector<double>> places = lay_out(graphs, chosen, parallel);
  Dictionary classes;
  nlohmann::json data = {{"title", std::filesystem::path(path).filename().string()},
                         {"total", graphs.size()},
                         {"bySize", by_size},
                         {"directed", graphs.directed},
                         {"molecules", look_like_molecules(graphs)},
                         {"vertexLabels", list_of(graphs.vertex_labels)},
                         {"edgeLabels", list_of(graphs.edge_labels)}};
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    data["patterns"].push_back(record_of(patterns, chosen[i], places[i], classes));
  }
  data["classes"] = list_of(classes);
  const std::size_t mark = kPage.find(kDataMark);
  output.write(kPage.substr(0, mark));
  output.write(to_script_text(data));
  output.write(kPage.substr(mark + kDataMark.size()));
}

}  // namespace lode::internal
