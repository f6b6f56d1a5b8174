#include "core/graph/graph_builder.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/graph/merge_edges.h"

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
    return options_.listener->end_graph(name, class_names_.id_of(graph_class, graphs().classes));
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

void GraphBuilder::add_class(GraphId graph, std::string_view graph_class) {
  const std::uint32_t id = class_names_.id_of(graph_class, graphs().classes);
  if (graphs().classes.size() == 0) return;
  graphs().class_of.resize(graph, kNoClass);
  graphs().class_of.push_back(id);
}

LoadedGraphs GraphBuilder::finish(const Parallel& parallel) && {
  result_.first_joined_label = graphs().edge_labels.size();
  result_.positions = std::max(result_.positions, result_.graph_count);
  if (options_.is_piece) return std::move(result_);
  merge_edges(graphs(), options_, parallel).record_in(result_);
  return std::move(result_);
}

void GraphBuilder::refuse_size(std::string_view what, std::uint64_t line) const {
  throw InputError(
      source_, line,
      fmt::format("more than {} {}, which is the limit; split the input", kMostIds, what));
}

}  // namespace lode::internal
