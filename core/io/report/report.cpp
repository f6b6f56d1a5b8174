#include "core/io/report/report.h"
#include <algorithm>
#include <cmath>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <numeric>
#include <set>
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

nlohmann::json drawing_of(const GraphSet& graphs, GraphId id, const std::vector<double>& places) {
  const GraphView graph = graphs.graph(id);
  nlohmann::json record = {{"id", graphs.name(id)},
                           {"vertices", graph.labels},
                           {"edges", nlohmann::json::array()},
                           {"places", nlohmann::json::array()}};
  for (const Edge& edge : graph.edges) record["edges"].push_back({edge.from, edge.to, edge.label});
  for (const double coordinate : places) record["places"].push_back(std::lround(100 * coordinate));
  return record;
}

nlohmann::json labels_of(const GraphSet& graphs) {
  return {{"directed", graphs.directed},
          {"molecules", look_like_molecules(graphs)},
          {"vertexLabels", list_of(graphs.vertex_labels)},
          {"edgeLabels", list_of(graphs.edge_labels)}};
}

// Each graph is drawn once, however many patterns it is an example of.
nlohmann::json examples_of(std::span<const ReportedPattern> chosen, const GraphSet& graphs,
                           const Parallel& parallel) {
  std::set<GraphId> used;
  for (const ReportedPattern& pattern : chosen) {
    for (const ReportedPattern::Example& example : pattern.examples) used.insert(example.graph);
  }
  const std::vector<GraphId> ids(used.begin(), used.end());
  const std::vector<std::vector<double>> places = lay_out(graphs, ids, parallel);
  nlohmann::json data = labels_of(graphs);
  for (std::size_t i = 0; i < ids.size(); ++i) {
    nlohmann::json& record = data["graphs"][std::to_string(ids[i])] =
        drawing_of(graphs, ids[i], places[i]);
    record["class"] = graphs.class_name(ids[i]);
  }
  return data;
}

nlohmann::json record_of(const LoadedGraphs& patterns, const ReportedPattern& pattern,
                         const std::vector<double>& places, Dictionary& classes) {
  const GraphId id = pattern.id;
  nlohmann::json record = drawing_of(patterns.graphs, id, places);
  record["under"] = pattern.folded_under;
  record["classes"] = record["examples"] = nlohmann::json::array();
  for (const auto& [graph, images] : pattern.examples) {
    record["examples"].push_back({graph, images});
  }
  const PatternFacts* const facts = patterns.facts_of(id);
  if (facts == nullptr) return record;
  record["support"] = facts->support;
  if (!facts->exact) record["bound"] = true;
  if (!facts->smarts.empty()) record["smarts"] = facts->smarts;
  if (facts->log10_p) record["log10p"] = *facts->log10_p;
  if (facts->odds_ratio) record["odds"] = *facts->odds_ratio;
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

std::vector<ReportedPattern> choose_reported(const LoadedGraphs& patterns, std::size_t count) {
  std::vector<GraphId> ids(patterns.graphs.size());
  std::iota(ids.begin(), ids.end(), 0);
  std::ranges::stable_sort(ids, {}, [&](GraphId id) {
    const PatternFacts* const facts = patterns.facts_of(id);
    return facts != nullptr ? std::pair(facts->log10_p.value_or(0), ~facts->support)
                            : std::pair(0.0, UINT64_MAX);
  });
  std::vector<ReportedPattern> chosen;
  for (std::size_t i = 0; i < count; ++i) chosen.push_back({ids[i], i, {}});
  return chosen;
}

void write_report(const LoadedGraphs& patterns, const std::string& path,
                  std::span<const ReportedPattern> chosen, const GraphSet* graphs, Output& output,
                  const Parallel& parallel) {
  std::vector<std::uint64_t> by_size;
  for (GraphId id = 0; id < patterns.graphs.size(); ++id) {
    const std::size_t edges = patterns.graphs.graph(id).edges.size();
    by_size.resize(std::max(by_size.size(), edges + 1));
    ++by_size[edges];
  }
  std::vector<GraphId> ids(chosen.size());
  std::ranges::transform(chosen, ids.begin(), &ReportedPattern::id);
  const std::vector<std::vector<double>> places = lay_out(patterns.graphs, ids, parallel);
  Dictionary classes;
  nlohmann::json data = labels_of(patterns.graphs);
  data["title"] = std::filesystem::path(path).filename().string();
  data["total"] = patterns.graphs.size();
  data["bySize"] = by_size;
  if (const PatternFacts* const facts = patterns.facts_of(0)) data["focus"] = facts->focus;
  if (graphs != nullptr) data["input"] = examples_of(chosen, *graphs, parallel);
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
