#include "apps/cli/terminal/count_output.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/io/fields.h"
#include "core/io/streams/block_writer.h"

namespace lode::internal {
namespace {

std::optional<std::array<double, 2>> interval_of(const Estimate& copies, double confidence) {
  const std::optional<double> margin = copies.margin(confidence);
  if (!margin) return std::nullopt;
  return std::array{std::max(0.0, copies.mean() - *margin), copies.mean() + *margin};
}

}  // namespace

std::string to_table(const CountResults& results) {
  std::size_t width = std::string_view("template").size();
  for (const std::string& name : results.names) width = std::max(width, name.size());
  const auto row = [&](std::string_view name, const auto&... cells) {
    return fmt::format("{:<{}}", name, width) +
           fmt::format("  {:>12}  {:>14}  {:>26}  {:>10}\n", cells...);
  };
  std::string text =
      row("template", "copies", "standard error",
          fmt::format("{:g}% interval", 100 * results.query.confidence), "colourings");
  for (std::size_t tree = 0; tree < results.names.size(); ++tree) {
    const Estimate& copies = results.counts.copies[tree];
    const std::optional<double> error = copies.standard_error();
    const auto interval = interval_of(copies, results.query.confidence);
    text += row(results.names[tree], fmt::format("{:.6g}", copies.mean()),
                error ? fmt::format("{:.3g}", *error) : "unknown",
                interval ? fmt::format("{:.6g}", fmt::join(*interval, " to ")) : "unknown",
                copies.samples());
  }
  return text;
}

std::string to_json_lines(const CountResults& results) {
  const auto or_null = [](const auto& value) {
    return value ? nlohmann::ordered_json(*value) : nullptr;
  };
  std::string text;
  for (std::size_t tree = 0; tree < results.names.size(); ++tree) {
    const Estimate& copies = results.counts.copies[tree];
    nlohmann::ordered_json edges;
    for (const Edge& edge : results.templates.trees[tree].edges) {
      edges.push_back({edge.from, edge.to});
    }
    const nlohmann::ordered_json line = {
        {"template", results.names[tree]},
        {"edges", edges},
        {"automorphisms", static_cast<std::uint64_t>(results.counts.automorphisms[tree])},
        {"estimate", copies.mean()},
        {"standard_error", or_null(copies.standard_error())},
        {"interval", or_null(interval_of(copies, results.query.confidence))},
        {"confidence", results.query.confidence},
        {"iterations", copies.samples()},
        {"seed", results.query.seed},
        {"complete", results.counts.run.runtime.complete}};
    text += line.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
  }
  return text;
}

void write_by_vertex(const CountResults& results, const GraphSet& graphs, Output& output) {
  const bool names_graphs = graphs.vertex_names.graphs() > 1;
  BlockWriter text(output);
  text << (names_graphs ? "graph,vertex" : "vertex");
  for (const std::string& name : results.names) text << ',' << to_csv_field(name);
  text << '\n';
  auto value = results.counts.by_vertex.begin();
  for (GraphId graph = 0; graph < graphs.vertex_names.graphs(); ++graph) {
    for (VertexId vertex = 0; vertex < graphs.vertex_names.vertices(graph); ++vertex) {
      if (names_graphs) text << to_csv_field(graphs.name(graph)) << ',';
      text << to_csv_field(graphs.vertex_names.text(graph, vertex));
      for (std::size_t tree = 0; tree < results.names.size(); ++tree) {
        text << fmt::format(",{:.9g}", *value++);
      }
      text << '\n';
    }
  }
  text.finish();
}

}  // namespace lode::internal
