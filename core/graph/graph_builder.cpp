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
  result_.patterns.resize(graphs().size());
  result_.patterns.emplace_back(std::move(facts));
}

void GraphBuilder::end_graph(std::string_view name, std::uint64_t line,
                             std::string_view graph_class) {
  GraphSet& set = graphs();
  if (set.size() == kMostIds) refuse_size("graphs", line);
  const std::string position = name.empty() ? std::to_string(set.size()) : "";
  if (name.empty()) name = position;
  const std::size_t name_at = extend(set.names, name.size());
  name.copy(&set.names[name_at], name.size());
  append(set.name_start, std::uint64_t{set.names.size()});
  add_class(set.size(), graph_class);
  if (options_.keeps_vertex_names) set.vertex_names.end_graph();
  append(set.first_vertex, std::uint64_t{set.labels.size()});
  append(set.first_edge, first_edge_ = set.edges.size());
  ++result_.graph_count;
  first_vertex_ = result_.vertices;
  if (options_.filter == nullptr) return;
  fingerprint(UINT64_MAX / 2);
  options_.filter->end_graph();
}

void GraphBuilder::add_class(GraphId graph, std::string_view graph_class) {
  GraphSet& set = graphs();
  if (graph_class.empty() && set.class_of.empty()) return;
  if (set.class_of.size() < graph) set.class_of.resize(graph, set.classes.intern(""));
  set.class_of.push_back(set.classes.intern(graph_class));
}

LoadedGraphs GraphBuilder::finish(const Parallel& parallel) && {
  result_.first_joined_label = graphs().edge_labels.size();
  if (options_.filter != nullptr) finish_filtering();
  try {
    const MergedEdges merged = merge_edges(graphs(), options_, parallel);
    result_.self_loops += merged.self_loops;
    result_.listed_edges -= merged.self_loops;
    result_.repeated_edges = merged.repeated;
    result_.parallel_edges = merged.parallel;
  } catch (const LabelConflict& conflict) {
    refuse_parallel_edge(conflict.first, conflict.second);
  }
  return std::move(result_);
}

void GraphBuilder::finish_filtering() {
  for (const Dictionary* const labels : {&graphs().vertex_labels, &graphs().edge_labels}) {
    for (LabelId label = 0; label < labels->size(); ++label) {
      fingerprint(labels->text(label).size());
      for (const char c : labels->text(label)) fingerprint(static_cast<unsigned char>(c));
    }
  }
  fingerprint(static_cast<std::uint64_t>(options_.parallel_edges));
  options_.filter->finish(graphs());
}

void GraphBuilder::refuse_size(std::string_view what, std::uint64_t line) const {
  throw InputError(
      source_, line,
      fmt::format("more than {} {}, which is the limit; split the input", kMostIds, what));
}

void GraphBuilder::refuse_parallel_edge(std::uint64_t first, std::uint64_t second) const {
  const auto label = [&](std::uint64_t edge) {
    return quoted_excerpt(result_.graphs.edge_labels.text(result_.graphs.edges[edge].label));
  };
  throw InputError(
      source_, edge_lines_.line_of(second),
      fmt::format("this edge has the label {}, but line {} gave the same pair the label {}; choose "
                  "with {}{}",
                  label(second), edge_lines_.line_of(first), label(first),
                  option_name("parallel_edges", "first|join"),
                  options_.directed
                      ? ""
                      : ", or use " + option_name("directed") + " if the edges have a direction"));
}

}  // namespace lode::internal
