// The part of GraphBuilder that adds in bulk.

#include "core/graph/graph_builder.h"

namespace lode::internal {
namespace {

std::string_view class_of(const GraphBatch& batch, const GraphBatch::WholeGraph& graph) {
  const std::string_view text = batch.classes.text(graph.graph_class);
  return text == GraphBatch::kAbsent ? "" : text;
}

}  // namespace

// A batch's new tokens come in the order of their first use. So labels get the same ids however the
// text was cut into blocks.
void GraphBuilder::begin_batch(GraphBatch& batch, double batches_left) {
  const auto number_tokens = [&](GraphBatch::Tokens& tokens, auto given, auto absent) {
    for (auto token = static_cast<std::uint32_t>(tokens.ids.size()); token < tokens.table.size();
         ++token) {
      const std::string_view text = tokens.table.text(token);
      tokens.ids.push_back(text == GraphBatch::kAbsent ? (this->*absent)() : (this->*given)(text));
    }
  };
  number_tokens(batch.vertex_labels, &GraphBuilder::vertex_label, &GraphBuilder::no_vertex_label);
  number_tokens(batch.edge_labels, &GraphBuilder::edge_label, &GraphBuilder::no_edge_label);
  if (options_.listener != nullptr) return;

  // Room that is never filled takes no memory, while growing an array stops all threads.
  constexpr double kMargin = 1.5;
  const double growth = kMargin * (1 + batches_left);
  GraphSet& set = graphs();
  reserve(set.labels, batch.labels.size(), growth);
  reserve(set.edges, batch.edges.size(), growth);
  reserve(set.names, batch.names.size(), 2 * growth);  // Numbers get longer through a file.
  for (RawVector<std::uint64_t>* starts : {&set.first_vertex, &set.first_edge, &set.name_start}) {
    reserve(*starts, batch.graphs.size(), growth);
  }
}

void GraphBuilder::add_vertices(GraphBatch& batch, GraphBatch::Range range,
                                std::uint32_t first_name, std::uint64_t line) {
  if (options_.listener != nullptr || result_.vertices - first_vertex_ + range.size() > kMostIds) {
    for (std::uint32_t i = 0; i < range.size(); ++i) {
      add_vertex(batch.vertex_labels.ids[batch.labels[range.begin + i]], {first_name + i, {}},
                 line + i);
    }
    return;
  }
  if (options_.keeps_vertex_names) graphs().vertex_names.add_numbers(first_name, range.size());
  result_.vertices += range.size();
  place_now_or_later(batch,
                     {.vertices = range, .vertices_at = extend(graphs().labels, range.size())});
}

void GraphBuilder::add_edges(GraphBatch& batch, GraphBatch::Range range, std::uint32_t first_name,
                             std::uint64_t line) {
  if (options_.listener != nullptr) {
    for (std::uint32_t i = 0; i < range.size(); ++i) {
      const Edge& edge = batch.edges[range.begin + i];
      add_edge(edge.from - first_name, edge.to - first_name, batch.edge_labels.ids[edge.label],
               line + i);
    }
    return;
  }
  if (const std::uint64_t room = kMostIds - (graphs().edges.size() - first_edge_);
      range.size() > room) {
    refuse_size("edges in one graph", line + room);
  }
  result_.listed_edges += range.size();
  const std::uint64_t at = extend(graphs().edges, range.size());
  place_now_or_later(batch, {.edges = range, .first_name = first_name, .edges_at = at});
}

void GraphBuilder::add_graphs(GraphBatch& batch, GraphBatch::Range range, bool have_classes) {
  const std::span whole = std::span(batch.graphs).subspan(range.begin, range.size());
  GraphSet& set = graphs();
  if (options_.listener != nullptr || std::uint64_t{set.size()} + whole.size() > kMostIds) {
    for (const GraphBatch::WholeGraph& graph : whole) add_graph_singly(batch, graph);
    return;
  }
  for (std::uint32_t i = 0; (have_classes || !set.class_of.empty()) && i < whole.size(); ++i) {
    add_class(set.size() + i, class_of(batch, whole[i]));
  }
  for (std::size_t i = 0; options_.keeps_vertex_names && i < whole.size(); ++i) {
    set.vertex_names.add_numbers(whole[i].first_vertex_name, whole[i].vertices.size());
    set.vertex_names.end_graph();
  }
  GraphBatch::Placement placement{.vertices = {whole[0].vertices.begin, whole.back().vertices.end},
                                  .edges = {whole[0].edges.begin, whole.back().edges.end},
                                  .graphs = range};
  placement.vertices_at = extend(set.labels, placement.vertices.size());
  placement.edges_at = extend(set.edges, placement.edges.size());
  placement.names_at = extend(set.names, whole.back().name.end - whole[0].name.begin);
  for (RawVector<std::uint64_t>* starts : {&set.first_vertex, &set.first_edge, &set.name_start}) {
    placement.graphs_at = extend(*starts, whole.size());
  }
  first_edge_ = set.edges.size();
  result_.graph_count += whole.size();
  result_.listed_edges += placement.edges.size();
  first_vertex_ = result_.vertices += placement.vertices.size();
  place_now_or_later(batch, placement);
}

void GraphBuilder::add_unlabelled_vertices(std::size_t count, const Parallel& parallel) {
  constexpr std::size_t kVerticesAtOnce = 1 << 16;
  const LabelId label = no_vertex_label();
  const std::size_t at = extend(graphs().labels, count);
  parallel.for_ranges(count, kVerticesAtOnce, [&](std::size_t begin, std::size_t end) {
    std::fill_n(&graphs().labels[at + begin], end - begin, label);
  });
  result_.vertices += count;
}

void GraphBuilder::add_graph_singly(GraphBatch& batch, const GraphBatch::WholeGraph& graph) {
  const std::uint64_t line = batch.first_line + graph.first_edge_line;
  add_vertices(batch, graph.vertices, graph.first_vertex_name, line);
  add_edges(batch, graph.edges, 0, line);
  end_graph(batch.name_of(graph), line, class_of(batch, graph));
}

void GraphBuilder::place_now_or_later(GraphBatch& batch, const GraphBatch::Placement& placement) {
  constexpr std::uint32_t kWorthDeferring = 16;
  if (placement.vertices.size() + placement.edges.size() < kWorthDeferring) {
    copy(batch, placement);
  } else {
    batch.placements.push_back(placement);
  }
}

void GraphBuilder::place(GraphBatch& batch) {
  if (batch.placements.empty()) return;
  const std::shared_lock lock(moving_);
  for (const GraphBatch::Placement& placement : batch.placements) copy(batch, placement);
  batch.placements.clear();
}

void GraphBuilder::copy(const GraphBatch& batch, const GraphBatch::Placement& placement) {
  GraphSet& set = graphs();
  std::transform(batch.labels.data() + placement.vertices.begin,
                 batch.labels.data() + placement.vertices.end,
                 set.labels.data() + placement.vertices_at,
                 [ids = batch.vertex_labels.ids.data()](LabelId token) { return ids[token]; });
  std::transform(batch.edges.data() + placement.edges.begin,
                 batch.edges.data() + placement.edges.end, set.edges.data() + placement.edges_at,
                 [ids = batch.edge_labels.ids.data(), first = placement.first_name](Edge edge) {
                   return Edge{edge.from - first, edge.to - first, ids[edge.label]};
                 });
  if (placement.graphs.size() == 0) return;

  std::uint64_t* vertex_end = set.first_vertex.data() + placement.graphs_at;
  std::uint64_t* edge_end = set.first_edge.data() + placement.graphs_at;
  std::uint64_t* name_end = set.name_start.data() + placement.graphs_at;
  std::uint64_t name_at = placement.names_at;
  for (const GraphBatch::WholeGraph& graph :
       std::span(batch.graphs).subspan(placement.graphs.begin, placement.graphs.size())) {
    const std::uint64_t edges_at = placement.edges_at + graph.edges.begin - placement.edges.begin;
    name_at += batch.name_of(graph).copy(set.names.data() + name_at, graph.name.size());
    *vertex_end++ = placement.vertices_at + graph.vertices.end - placement.vertices.begin;
    *edge_end++ = edges_at + graph.edges.size();
    *name_end++ = name_at;
  }
}

}  // namespace lode::internal
