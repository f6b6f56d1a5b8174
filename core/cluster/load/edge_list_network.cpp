// Numbers the vertices of an edge list by their first appearance, as one process does. Each name
// has a home rank, by its hash, which sees who names it first, and which learns its label.

#include <array>

#include "core/base/random.h"
#include "core/cluster/load/graph_wire.h"
#include "core/cluster/load/pieces.h"
#include "core/io/readers/tables/label_file.h"
#include "core/io/readers/vertex_ids.h"

namespace lode::internal {
namespace {

// The names in the edges come first, and then those that only the label file has.
enum NameSource : std::size_t { kInEdges, kInLabelFile, kNameSources };

class Numbering {
 public:
  explicit Numbering(const Loading& loading)
      : cluster_(loading.cluster),
        options_(loading.request.input),
        outgoing_(cluster_.size()),
        asked_(cluster_.size()) {}

  // All the names of one source must be added before its send().
  void add(NameSource source, const VertexName& name, std::string_view label = {}) {
    const std::uint64_t hash = name.number == VertexName::kWord
                                   ? std::hash<std::string_view>()(name.word)
                                   : mix_bits(name.number);
    const auto home = static_cast<unsigned>(hash % cluster_.size());
    own_[source].push_back({name, home});
    pack_name(name, outgoing_[home]);
    if (source == kInLabelFile) outgoing_[home].text(label);
  }

  // Returns false if the label file gives a vertex two labels.
  bool send(NameSource source) {
    bool agrees = true;
    const std::vector<Bytes> messages = cluster_.exchange(take_all(outgoing_));
    for (unsigned rank = 0; rank < cluster_.size(); ++rank) {
      for (Unpacker message(messages[rank]); !message.done();) {
        const VertexName name = unpack_name(message);
        const bool is_first = names_.add(name);
        if (is_first) entries_.emplace_back();
        const VertexId entry = names_.find(name).value_or(0);
        asked_[rank][source].push_back({entry, is_first});
        if (source != kInLabelFile) continue;
        const std::uint32_t label = labels_.intern(message.text());
        agrees = agrees && entries_[entry].label.value_or(label) == label;
        entries_[entry].label = label;
      }
    }
    return agrees;
  }

  bool has_all_labels() const {
    return std::ranges::all_of(entries_,
                               [](const Entry& entry) { return entry.label.has_value(); });
  }

  // Numbers the names of one source that this rank was the first to name.
  void declare(NameSource source, ScatteredNetwork& network) {
    for (unsigned rank = 0; rank < cluster_.size(); ++rank) {
      for (const auto& [entry, is_first] : asked_[rank][source]) {
        outgoing_[rank] << (is_first ? 1 : 0);
        if (is_first) outgoing_[rank].text(label_of(entries_[entry]));
      }
    }
    const std::vector<Bytes> answers = cluster_.exchange(take_all(outgoing_));
    std::vector<Unpacker> readers(answers.begin(), answers.end());
    ScatteredNetwork::Vertices declared;
    Dictionary labels;
    Packer names;
    std::vector<unsigned> homes;
    for (const auto& [name, home] : own_[source]) {
      if (readers[home].wide() == 0) continue;
      declared.labels.push_back(labels.intern(readers[home].text()));
      if (options_.graph.keeps_vertex_names) pack_name(name, names);
      homes.push_back(home);
    }
    LoadedGraphs& summary = network.summary;
    const std::vector<LabelId> ids = unify(labels, summary.graphs.vertex_labels, cluster_);
    for (LabelId& label : declared.labels) label = ids[label];
    const PrefixSum place = prefix_sum(homes.size(), cluster_);
    declared.first = static_cast<VertexId>(summary.vertices + place.before);
    summary.vertices += place.total;
    for (std::size_t i = 0; i < homes.size(); ++i) outgoing_[homes[i]] << declared.first + i;
    declared.names = names.take();
    network.vertices.push_back(std::move(declared));

    const std::vector<Bytes> numbers = cluster_.exchange(take_all(outgoing_));
    for (unsigned rank = 0; rank < cluster_.size(); ++rank) {
      Unpacker message(numbers[rank]);
      for (const auto& [entry, is_first] : asked_[rank][source]) {
        if (is_first) entries_[entry].number = message.number();
      }
    }
  }

  // The numbers of the names in this rank's edges.
  std::vector<VertexId> numbers() {
    for (unsigned rank = 0; rank < cluster_.size(); ++rank) {
      for (const Asked& asked : asked_[rank][kInEdges]) {
        outgoing_[rank] << entries_[asked.entry].number;
      }
    }
    const std::vector<Bytes> answers = cluster_.exchange(take_all(outgoing_));
    std::vector<Unpacker> readers(answers.begin(), answers.end());
    std::vector<VertexId> found;
    for (const Own& own : own_[kInEdges]) found.push_back(readers[own.home].number());
    return found;
  }

 private:
  struct Own {
    VertexName name;
    unsigned home;
  };
  struct Asked {
    VertexId entry;
    bool is_first;
  };
  struct Entry {
    std::optional<std::uint32_t> label;
    VertexId number = 0;
  };

  std::string_view label_of(const Entry& entry) const {
    return entry.label && !options_.graph.ignore_vertex_labels ? labels_.text(*entry.label)
                                                               : kNoLabel;
  }

  Cluster& cluster_;
  const InputOptions& options_;
  std::vector<Packer> outgoing_;
  std::array<std::vector<Own>, kNameSources> own_;

  // As the home of names.
  std::vector<std::array<std::vector<Asked>, kNameSources>> asked_;  // By rank.
  VertexIds names_;
  std::vector<Entry> entries_;
  Dictionary labels_;
};

// One process would warn of a first row that looks like the numbers of vertices and edges.
bool may_start_with_counts(const LoadedGraphs& piece, Cluster& cluster) {
  const GraphSet& graphs = piece.graphs;
  const PrefixSum rows = prefix_sum(graphs.edges.size(), cluster);
  return on_any_rank(rows.before == 0 && !graphs.edges.empty() &&
                         graphs.vertex_names.name(0, graphs.edges[0].to).number + 1 == rows.total,
                     cluster);
}

}  // namespace

std::optional<ScatteredNetwork> number_edge_list(LoadedGraphs piece, const Loading& loading) {
  Cluster& cluster = loading.cluster;
  const InputOptions& options = loading.request.input;
  if (may_start_with_counts(piece, cluster)) return std::nullopt;
  Numbering numbering(loading);
  for (std::uint64_t vertex = 0; vertex < piece.vertices; ++vertex) {
    numbering.add(kInEdges, piece.graphs.vertex_names.name(0, vertex));
  }
  numbering.send(kInEdges);

  Reading reading{options.vertex_labels_path, options, loading.parallel};
  std::optional<LabelFile> labels;
  if (!options.vertex_labels_path.empty()) {
    const auto text = TextPiece::read(options.vertex_labels_path, cluster, loading.parallel);
    if (!text) return std::nullopt;
    const bool is_plain = succeeds_everywhere(cluster, [&] {
      TextSource source = text->open();
      labels.emplace(reading, source);
      for (std::uint32_t row = 0; row < labels->size(); ++row) {
        numbering.add(kInLabelFile, labels->row(row).first, labels->row(row).second);
      }
      return labels->names_vertices() && !labels->may_start_with_header() &&
             reading.builder.loaded().warnings.empty() && source.warnings().empty();
    });
    if (!is_plain) return std::nullopt;
    const bool agrees = numbering.send(kInLabelFile);
    if (on_any_rank(!agrees || !numbering.has_all_labels(), cluster)) return std::nullopt;
    std::ranges::copy(reading.builder.loaded().notes, std::back_inserter(piece.notes));
    piece.has_vertex_labels = !options.graph.ignore_vertex_labels;
  }

  piece.graph_count = cluster.is_root() ? 1 : 0;
  unify_pieces(piece, loading);
  ScatteredNetwork network{summary_of(piece)};
  network.summary.vertices = 0;
  network.summary.graphs.vertex_labels = {};
  numbering.declare(kInEdges, network);
  numbering.declare(kInLabelFile, network);
  const std::vector<VertexId> numbers = numbering.numbers();
  for (Edge& edge : piece.graphs.edges) edge = {numbers[edge.from], numbers[edge.to], edge.label};
  network.edges.push_back({cluster.rank(), std::move(piece.graphs.edges)});
  Packer outline;
  outline.text("0");
  network.outline = (outline << 0 << network.summary.vertices).take();
  return network;
}

}  // namespace lode::internal
