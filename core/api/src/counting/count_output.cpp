#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/api/src/data/dataset.h"
#include "core/io/fields.h"
#include "core/io/streams/block_writer.h"
#include "lode/counting.h"

namespace lode::internal {
namespace {

void protect_counted_network(const Result<CountingResult>& result, const OutputState& output) {
  if (!result || !result->run || result->counts.empty()) {
    throw UsageError("this is not a result of count(); pass on what that has returned");
  }
  for (const std::string& file : result->input_files) output.refuse_replacing(file);
}

std::string_view method_name(lode::CountMethod method) {
  constexpr std::array<std::string_view, 4> kNames{"auto", "sampling", "colours", "exact"};
  return kNames.at(static_cast<std::size_t>(method));
}

// Up to here, a double holds every whole number.
constexpr double kMostWhole = 0x1p53;

nlohmann::ordered_json whole_if_possible(double number) {
  if (number > kMostWhole) return number;
  return static_cast<std::uint64_t>(number);
}

// An exact count keeps all its digits, and any other only those that can matter.
std::string spell_copies(const Count& count, double copies, int digits) {
  const bool is_whole = count.method == lode::CountMethod::kExact && copies <= kMostWhole;
  return is_whole ? fmt::format("{:.0f}", copies) : fmt::format("{:.{}g}", copies, digits);
}

std::string to_table(const CountingResult& result) {
  std::size_t width = std::string_view("template").size();
  for (const Result<Count>& count : result.counts) width = std::max(width, count->name.size());
  const auto row = [&](std::string_view name, const auto&... cells) {
    return fmt::format("{:<{}}", name, width) +
           fmt::format("  {:>16}  {:>14}  {:>26}  {:>10}  {}\n", cells...);
  };
  std::string text =
      row("template", "copies", "standard error",
          fmt::format("{:g}% interval", 100 * result.confidence), "samples", "method");
  for (const Result<Count>& count : result.counts) {
    text += row(
        count->name, spell_copies(*count, count->estimate, 6),
        count->standard_error ? fmt::format("{:.3g}", *count->standard_error) : "unknown",
        count->interval ? fmt::format("{:.6g}", fmt::join(*count->interval, " to ")) : "unknown",
        count->iterations, method_name(count->method));
  }
  return text;
}

std::string to_json_lines(const CountingResult& result) {
  const auto or_null = [](const auto& value) {
    return value ? nlohmann::ordered_json(*value) : nullptr;
  };
  std::string text;
  for (const Result<Count>& count : result.counts) {
    nlohmann::ordered_json edges = nlohmann::ordered_json::array();
    for (const Graph::Edge& edge : count->graph.edges) edges.push_back({edge.from, edge.to});
    const nlohmann::ordered_json line = {{"template", count->name},
                                         {"edges", edges},
                                         {"automorphisms", whole_if_possible(count->automorphisms)},
                                         {"estimate", count->estimate},
                                         {"standard_error", or_null(count->standard_error)},
                                         {"interval", or_null(count->interval)},
                                         {"confidence", result.confidence},
                                         {"iterations", count->iterations},
                                         {"seed", result.seed},
                                         {"complete", result.run->complete},
                                         {"method", method_name(count->method)},
                                         {"exact", count->method == lode::CountMethod::kExact},
                                         {"given_up", count->is_given_up}};
    text += line.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
  }
  return text;
}

void write_vertex_table(const CountingResult& result, const DatasetState& network, Output& output) {
  network.require_vertex_ids();
  if (std::ranges::any_of(result.counts, [&](const Result<Count>& count) {
        return count->per_vertex.size() != network.info().vertices;
      })) {
    throw UsageError("this result has no counts for the vertices of this network; count it with " +
                     option_name("per_vertex"));
  }
  const GraphSet& graphs = network.named_graphs();
  const bool names_graphs = graphs.vertex_names.graphs() > 1;
  BlockWriter text(output);
  text << (names_graphs ? "graph,vertex" : "vertex");
  for (const Result<Count>& count : result.counts) text << ',' << to_csv_field(count->name);
  text << '\n';
  std::size_t row = 0;
  for (GraphId graph = 0; graph < graphs.vertex_names.graphs(); ++graph) {
    for (VertexId vertex = 0; vertex < graphs.vertex_names.vertices(graph); ++vertex, ++row) {
      if (names_graphs) text << to_csv_field(graphs.name(graph)) << ',';
      text << to_csv_field(graphs.vertex_names.text(graph, vertex));
      for (const Result<Count>& count : result.counts) {
        text << ',' << spell_copies(*count, count->per_vertex[row], 9);
      }
      text << '\n';
    }
  }
  text.finish();
}

}  // namespace
}  // namespace lode::internal

namespace lode {

using internal::Access;

void write_counts(const Result<CountingResult>& result, CountFormat format, const Output& output) {
  internal::with_public_errors([&] {
    internal::OutputState& target = *Access::state(output);
    internal::protect_counted_network(result, target);
    target.claim().write(format == CountFormat::kTable ? internal::to_table(*result)
                                                       : internal::to_json_lines(*result));
    target.commit(result->run->stop_reason);
  });
}

void write_per_vertex(const Result<CountingResult>& result, const Dataset& network,
                      const Output& output) {
  internal::with_public_errors([&] {
    internal::OutputState& target = *Access::state(output);
    if (target.is_discarded()) return;
    internal::protect_counted_network(result, target);
    internal::write_vertex_table(*result, *Access::state(network), target.claim());
    target.commit(result->run->stop_reason);
  });
}

}  // namespace lode
