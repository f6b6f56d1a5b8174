#include "core/cluster/load/graph_wire.h"

#include <algorithm>
#include <queue>

namespace lode::internal {
namespace {

constexpr std::array kSummaryCounts{
    &LoadedGraphs::graph_count,    &LoadedGraphs::vertices,
    &LoadedGraphs::listed_edges,   &LoadedGraphs::self_loops,
    &LoadedGraphs::repeated_edges, &LoadedGraphs::parallel_edges,
    &LoadedGraphs::kept_loops,     &LoadedGraphs::kept_parallel_edges,
    &LoadedGraphs::skipped};
constexpr std::array kDictionaries{&GraphSet::vertex_labels, &GraphSet::edge_labels,
                                   &GraphSet::classes};

void pack_from_set(const GraphSet& graphs, GraphId local, GraphId id, bool has_structure,
                   Packer& message) {
  Packer names;
  if (graphs.vertex_names.graphs() > 0) {
    for (std::uint64_t vertex = 0; vertex < graphs.vertex_names.vertices(local); ++vertex) {
      pack_name(graphs.vertex_names.name(local, vertex), names);
    }
  }
  pack_graph({id, graphs.name(local), graphs.class_of.empty() ? kNoClass : graphs.class_of[local],
              has_structure ? graphs.graph(local) : GraphView{}, names.take()},
             message);
}

}  // namespace

void pack_name(const VertexName& name, Packer& message) {
  message << name.number + 1;  // A word's number wraps round to 0.
  if (name.number == VertexName::kWord) message.text(name.word);
}

VertexName unpack_name(Unpacker& message) {
  const std::uint32_t number = message.number() - 1;
  return {number, number == VertexName::kWord ? message.text() : std::string_view()};
}

Bytes pack_summary(const LoadedGraphs& loaded) {
  Packer message;
  for (const auto count : kSummaryCounts) message << loaded.*count;
  for (const bool flag : {loaded.has_vertex_labels, loaded.has_edge_labels, loaded.graphs.directed,
                          loaded.graphs.are_molecules, loaded.graphs.atom_labels.element,
                          loaded.graphs.atom_labels.charge, loaded.graphs.atom_labels.aromatic}) {
    message << (flag ? 1 : 0);
  }
  (message << loaded.first_joined_label).text(loaded.format);
  for (const auto member : kDictionaries) {
    const Dictionary& texts = loaded.graphs.*member;
    message << texts.size();
    for (std::uint32_t id = 0; id < texts.size(); ++id) message.text(texts.text(id));
  }
  return message.take();
}

void unpack_summary(const Bytes& bytes, LoadedGraphs& loaded) {
  Unpacker message(bytes);
  for (const auto count : kSummaryCounts) loaded.*count = message.wide();
  for (bool* const flag :
       {&loaded.has_vertex_labels, &loaded.has_edge_labels, &loaded.graphs.directed,
        &loaded.graphs.are_molecules, &loaded.graphs.atom_labels.element,
        &loaded.graphs.atom_labels.charge, &loaded.graphs.atom_labels.aromatic}) {
    *flag = message.wide() != 0;
  }
  loaded.graphs.has_parallel_edges = loaded.kept_parallel_edges > 0;
  loaded.first_joined_label = message.number();
  const auto* const format = std::ranges::find(kFormatNames, message.text(), &FormatName::words);
  if (format != kFormatNames.end()) loaded.format = format->words;
  for (const auto member : kDictionaries) {
    Dictionary& texts = loaded.graphs.*member = {};
    for (std::size_t left = message.length(); left > 0; --left) texts.intern(message.text());
  }
}

LoadedGraphs summary_of(const LoadedGraphs& loaded) {
  LoadedGraphs summary{.notes = loaded.notes, .warnings = loaded.warnings};
  unpack_summary(pack_summary(loaded), summary);
  return summary;
}

void pack_graph(const GraphRecord& record, Packer& message) {
  (message << record.id << record.graph_class + 1).text(record.name);
  message.raw(record.graph.labels);
  message.raw(record.graph.edges);
  message.text(record.vertex_names);
}

void pack_graph(const SomeGraphs& graphs, GraphId local, bool has_structure, Packer& message) {
  pack_from_set(graphs.loaded.graphs, local, graphs.ids[local], has_structure, message);
}

void unpack_graphs(std::vector<Bytes> messages, bool has_vertex_names, SomeGraphs& graphs) {
  GraphSet& set = graphs.loaded.graphs;
  std::vector<Unpacker> readers(messages.begin(), messages.end());
  using Next = std::pair<GraphId, std::size_t>;  // A graph's id, and the message that has it.
  std::priority_queue<Next, std::vector<Next>, std::greater<>> next;
  std::size_t bytes = 0;
  for (std::size_t i = 0; i < readers.size(); ++i) {
    if (!readers[i].done()) next.emplace(readers[i].number(), i);
    bytes += messages[i].size();
  }
  if (set.size() == 0) {
    set.labels.reserve(bytes / sizeof(LabelId));
    set.edges.reserve(bytes / sizeof(Edge));
  }
  while (!next.empty()) {
    const auto [id, index] = next.top();
    next.pop();
    Unpacker& message = readers[index];
    graphs.ids.push_back(id);
    set.class_of.push_back(message.number() - 1);
    const std::string_view name = message.text();
    message.append_raw(set.labels);
    message.append_raw(set.edges);
    for (Unpacker names(message.text()); !names.done();) set.vertex_names.add(unpack_name(names));
    if (has_vertex_names) set.vertex_names.end_graph();
    set.end_graph(name);
    if (message.done()) {
      Bytes().swap(messages[index]);
    } else {
      next.emplace(message.number(), index);
    }
  }
}

void settle_classes(GraphSet& graphs) {
  if (graphs.classes.size() == 0) graphs.class_of = std::vector<std::uint32_t>();
}

// Each dealing rank starts with itself, so that the first graphs do not all go to the root.
ShardDealer::ShardDealer(const Cluster& cluster, Balance balance)
    : first_rank_(cluster.rank()), balance_(balance) {
  for (unsigned turn = 0; turn < cluster.size(); ++turn) loads_.emplace_back(0, turn);
}

unsigned ShardDealer::rank_for(const GraphView& graph) {
  std::ranges::pop_heap(loads_, std::greater<>());
  loads_.back().first += 1 + (balance_ == Balance::kEdges ? graph.edges.size() : 0);
  const unsigned turn = loads_.back().second;
  std::ranges::push_heap(loads_, std::greater<>());
  return static_cast<unsigned>((first_rank_ + turn) % loads_.size());
}

GraphSet gather_catalogue(const LocalInput& input, Cluster& cluster) {
  Packer own;
  for (GraphId local = 0; local < input.graph_ids.size(); ++local) {
    pack_from_set(input.loaded.graphs, local, input.graph_ids[local], false, own);
  }
  SomeGraphs all{summary_of(input.loaded)};
  unpack_graphs(cluster.gather_at_root(own.take()), input.request.input.graph.keeps_vertex_names,
                all);
  settle_classes(all.loaded.graphs);
  return std::move(all.loaded.graphs);
}

}  // namespace lode::internal
