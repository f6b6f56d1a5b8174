#include "core/graph/graph_builder.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/graph/merge_edges.h"
#include "runtime/system/option_name.h"

namespace lode::internal {

GraphBuilder::GraphBuilder(std::string source, const GraphOptions& options)
    : source_(std::move(source)), options_(options) {
  graphs().directed = options.directed;
}

LabelId GraphBuilder::vertex_label(std::string_view text) {
  if (options_.ignore_vertex_labels) return no_vertex_label();
  result_.has_vertex_labels = true;
  return graphs().vertex_labels.intern(text);
}

LabelId GraphBuilder::edge_label(std::string_view text) {
  if (options_.ignore_edge_labels) return no_edge_label();
  result_.has_edge_labels = true;
  return graphs().edge_labels.intern(text);
}

void GraphBuilder::describe_pattern(PatternFacts facts) {
  if (options_.listener != nullptr) return;
  result_.patterns.resize(graphs().size());
  result_.patterns.emplace_back(std::move(facts));
}

void GraphBuilder::end_graph(std::string_view name, std::uint64_t line,
                             std::string_view graph_class) {
  const std::uint64_t graph = result_.graph_count++;
  if (graph == kMostIds) refuse_size("graphs", line);
  first_vertex_ = result_.vertices;
  const std::string position = name.empty() ? name_for_position(graph) : "";
  if (name.empty()) name = position;
  if (options_.listener != nullptr) {
    return options_.listener->end_graph(name, class_id(graph, graph_class));
  }
  GraphSet& set = graphs();
  const std::size_t name_at = extend(set.names, name.size());
  name.copy(&set.names[name_at], name.size());
  append(set.name_start, std::uint64_t{set.names.size()});
  add_class(set.size(), graph_class);
  if (options_.keeps_vertex_names) set.vertex_names.end_graph();
  append(set.first_vertex, std::uint64_t{set.labels.size()});
  append(set.first_edge, first_edge_ = set.edges.size());
}

// Once one graph has a class, those without one have the class "".
std::uint32_t GraphBuilder::class_id(std::uint64_t graph, std::string_view graph_class) {
  Dictionary& classes = graphs().classes;
  if (classes.size() == 0 && graph_class.empty()) return kNoClass;
  if (classes.size() == 0 && graph > 0) classes.intern("");
  return classes.intern(graph_class);
}

void GraphBuilder::add_class(GraphId graph, std::string_view graph_class) {
  const std::uint32_t id = class_id(graph, graph_class);
  if (id == kNoClass) return;
  graphs().class_of.resize(graph, 0);
  graphs().class_of.push_back(id);
}

LoadedGraphs GraphBuilder::finish(const Parallel& parallel) && {
  result_.first_joined_label = graphs().edge_labels.size();
  result_.positions = std::max(result_.positions, result_.graph_count);
  if (options_.is_piece) return std::move(result_);
  try {
    const MergedEdges merged = merge_edges(graphs(), options_.parallel_edges, parallel);
    result_.self_loops += merged.self_loops;
    result_.listed_edges -= merged.self_loops;
    result_.repeated_edges = merged.repeated;
    result_.parallel_edges = merged.parallel;
  } catch (const LabelConflict& conflict) {
    refuse_parallel_edge(conflict.first, conflict.second);
  }
  return std::move(result_);
}

void GraphBuilder::refuse_size(std::string_view what, std::uint64_t line) const {
  throw InputError(
      source_, line,
      fmt::format("more than {} {}, which is the limit; split the input", kMostIds, what));
}

void GraphBuilder::refuse_parallel_edge(std::uint64_t first, std::uint64_t second) const {
  const auto label = [&](std::uint64_t edge) {
    return result_.graphs.edge_labels.text(result_.graphs.edges[edge].label);
  };
  throw InputError(source_, edge_lines_.line_of(second),
                   describe_parallel_edge(label(second), label(first), edge_lines_.line_of(first),
                                          options_.directed));
}

std::string describe_parallel_edge(std::string_view label, std::string_view earlier_label,
                                   std::uint64_t earlier_line, bool directed) {
  return fmt::format(
      "this edge has the label {}, but line {} gave the same pair the label {}; choose with {}{}",
      quoted_excerpt(label), earlier_line, quoted_excerpt(earlier_label),
      option_name("parallel_edges", "first|join"),
      directed ? "" : ", or use " + option_name("directed") + " if the edges have a direction");
}

}  // namespace lode::internal
