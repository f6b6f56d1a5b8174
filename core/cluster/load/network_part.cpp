// Chooses a network's parts, and sends its vertices and edges to their owners.

#include <fmt/format.h>

#include <map>

#include "core/base/error.h"
#include "core/base/sorting.h"
#include "core/cluster/agreement.h"
#include "core/cluster/load/contraction.h"
#include "core/cluster/load/graph_wire.h"
#include "core/cluster/load/groups.h"
#include "core/io/partition_file.h"

namespace lode::internal {
namespace {

// The part of each vertex: by equal ranges, or by a table that lies at the vertices' homes.
struct Parts {
  Parts(std::uint64_t vertices, PartId parts)
      : count(parts), ranges(Partition::ranges(vertices, parts)) {}

  // A collective.
  void take_table(std::vector<PartId> own, const ScatteredNetwork& network, const Homes& homes) {
    for (const ScatteredNetwork::Edges& chunk : network.edges) {
      for (const Edge& edge : chunk.edges) {
        of_ends.want(edge.from);
        of_ends.want(edge.to);
      }
    }
    of_ends.fetch(homes, table.emplace(std::move(own)));
  }

  PartId of_end(VertexId vertex) const { return table ? of_ends[vertex] : ranges.part_of(vertex); }

  // A collective.
  std::uint64_t cut_edges(const ScatteredNetwork& network, Cluster& cluster) const {
    const Groups groups(cluster, count);
    std::uint64_t cut = 0;
    for (const ScatteredNetwork::Edges& chunk : network.edges) {
      for (const Edge& edge : chunk.edges) {
        cut += groups.of_part(of_end(edge.from)) != groups.of_part(of_end(edge.to)) ? 1 : 0;
      }
    }
    return cluster.sum({cut})[0];
  }

  PartId count;
  Partition ranges;
  std::optional<std::vector<PartId>> table;
  FetchedEntries of_ends;
};

// Builds this rank's range of a table, from the stretches that any ranks add.
class TableAtHomes {
 public:
  explicit TableAtHomes(const Homes& homes) : homes_(homes), outgoing_(homes.cluster().size()) {}

  void add(VertexId first, std::span<const std::uint32_t> values) {
    while (!values.empty()) {
      const unsigned home = homes_.home_of(first);
      const auto count = static_cast<VertexId>(
          std::min<std::size_t>(values.size(), homes_.first_of(home + 1) - first));
      (outgoing_[home] << first).raw(values.first(count));
      values = values.subspan(count);
      first += count;
    }
  }

  // A collective.
  std::vector<std::uint32_t> finish() {
    std::vector<std::uint32_t> table(homes_.count());
    std::vector<std::uint32_t> values;
    for (const Bytes& bytes : homes_.cluster().exchange(take_all(outgoing_))) {
      for (Unpacker message(bytes); !message.done();) {
        const VertexId first = message.number();
        message.raw(values);
        std::ranges::copy(values, &table[first - homes_.first()]);
      }
    }
    return table;
  }

 private:
  const Homes& homes_;
  std::vector<Packer> outgoing_;
};

Parts read_parts(const ScatteredNetwork& network, const Homes& homes, const Loading& loading) {
  Cluster& cluster = loading.cluster;
  const std::string& path = loading.options.partition_path;
  require_same_content(path, cluster, loading.parallel.stop);
  const std::optional<TextPiece> piece = TextPiece::read(path, cluster, loading.parallel);
  Partition own;
  share_input_error(cluster, [&] {
    if (!piece && !cluster.is_root()) return;
    TextSource source =
        piece ? piece->open() : TextSource(open_file(path, loading.parallel.stop), "");
    own = read_partition(source);
  });
  const PrefixSum place = prefix_sum(own.vertices(), cluster);
  if (place.total != homes.vertices()) {
    throw InputError(path, fmt::format("it has parts for {} vertices, but the network has {}; "
                                       "partition this network again",
                                       place.total, homes.vertices()));
  }
  PartId count = 1;
  for (const Bytes& bytes : cluster.all_gather((Packer() << own.parts()).take())) {
    count = std::max(count, Unpacker(bytes).number());
  }
  std::vector<PartId> values;
  for (VertexId vertex = 0; vertex < own.vertices(); ++vertex) {
    values.push_back(own.part_of(vertex));
  }
  TableAtHomes table(homes);
  table.add(static_cast<VertexId>(place.before), values);
  Parts parts(homes.vertices(), count);
  parts.take_table(table.finish(), network, homes);
  return parts;
}

// Equal ranges of vertices cost nothing to compute, and cut few edges if the file lists neighbours
// together. A better partition is sought only if they cut over a tenth of the edges.
Parts choose_parts(const ScatteredNetwork& network, const Homes& homes, const Loading& loading) {
  constexpr std::uint64_t kTolerableCut = 10;
  Cluster& cluster = loading.cluster;
  if (!loading.options.partition_path.empty()) return read_parts(network, homes, loading);
  const PartId wanted = loading.options.partitions;
  Parts ranges(homes.vertices(), wanted != 0 ? wanted : std::min(cluster.size(), kMostParts));
  const std::uint64_t cut = ranges.cut_edges(network, cluster);
  if (cut <= network.summary.listed_edges / kTolerableCut) return ranges;
  auto table = partition_by_contraction(network, homes, Groups(cluster, ranges.count).count());
  if (!table) return ranges;
  Parts contracted(homes.vertices(), ranges.count);
  contracted.take_table(std::move(*table), network, homes);
  return contracted.cut_edges(network, cluster) < cut ? std::move(contracted) : std::move(ranges);
}

// Gives each group's message to all its members.
std::vector<Bytes> send_to_groups(std::vector<Packer> by_group, Cluster& cluster) {
  std::vector<Bytes> messages = take_all(by_group);
  messages.resize(cluster.size());
  for (std::size_t rank = by_group.size(); rank < messages.size(); ++rank) {
    messages[rank] = messages[rank % by_group.size()];
  }
  return cluster.exchange(std::move(messages));
}

RawVector<Edge> send_edges(ScatteredNetwork& network, const Parts& parts, Cluster& cluster) {
  const Groups groups(cluster, parts.count);
  std::vector<Packer> outgoing(groups.count());
  for (ScatteredNetwork::Edges& chunk : network.edges) {
    std::vector<RawVector<Edge>> by_group(groups.count());
    for (const Edge& edge : std::exchange(chunk.edges, {})) {
      const unsigned first = groups.of_part(parts.of_end(edge.from));
      const unsigned second = groups.of_part(parts.of_end(edge.to));
      by_group[first].push_back(edge);
      if (second != first) by_group[second].push_back(edge);
    }
    for (unsigned group = 0; group < groups.count(); ++group) {
      (outgoing[group] << chunk.sequence).raw<Edge>(std::exchange(by_group[group], {}));
    }
  }
  const std::vector<Bytes> messages = send_to_groups(std::move(outgoing), cluster);
  std::map<std::uint64_t, Unpacker> chunks;
  std::size_t bytes = 0;
  for (const Bytes& received : messages) {
    for (Unpacker message(received); !message.done(); bytes += message.text().size()) {
      const std::uint64_t sequence = message.wide();
      chunks.emplace(sequence, message);
    }
  }
  RawVector<Edge> edges;
  edges.reserve(bytes / sizeof(Edge));
  for (auto& [sequence, message] : chunks) message.append_raw(edges);
  return edges;
}

void receive_owned(const std::vector<LabelId>& labels, const Parts& parts, const Homes& homes,
                   LocalInput& input) {
  const Groups groups(homes.cluster(), parts.count);
  std::vector<std::vector<VertexId>> ids(groups.count());
  std::vector<std::vector<LabelId>> their_labels(groups.count());
  for (VertexId local = 0, vertex = homes.first(); local < labels.size(); ++local, ++vertex) {
    const unsigned group =
        groups.of_part(parts.table ? (*parts.table)[local] : parts.ranges.part_of(vertex));
    ids[group].push_back(vertex);
    their_labels[group].push_back(labels[local]);
  }
  std::vector<Packer> outgoing(groups.count());
  for (unsigned group = 0; group < groups.count(); ++group) {
    outgoing[group].raw<VertexId>(ids[group]);
    outgoing[group].raw<LabelId>(their_labels[group]);
  }
  for (const Bytes& bytes : send_to_groups(std::move(outgoing), homes.cluster())) {
    Unpacker message(bytes);
    message.append_raw(input.part.ids);
    message.append_raw(input.loaded.graphs.labels);
  }
  input.part.owned = static_cast<VertexId>(input.part.ids.size());
}

// Numbers the ends of the edges within the part, and returns the external ones' ids.
std::vector<VertexId> number_locally(std::span<Edge> edges, std::span<const VertexId> owned,
                                     const Parallel& parallel) {
  constexpr std::size_t kEdgesAtOnce = 1 << 15;
  VertexIds index;
  for (const VertexId id : owned) index.add({id, {}});
  std::vector<std::vector<VertexId>> found(edges.size() / kEdgesAtOnce + 1);
  parallel.for_ranges(edges.size(), kEdgesAtOnce, [&](std::size_t begin, std::size_t end) {
    for (const Edge& edge : edges.subspan(begin, end - begin)) {
      for (const VertexId id : {edge.from, edge.to}) {
        if (!index.find({id, {}})) found[begin / kEdgesAtOnce].push_back(id);
      }
    }
    sort_uniquely(found[begin / kEdgesAtOnce]);
  });
  std::vector<VertexId> external;
  for (const std::vector<VertexId>& ids : found) {
    external.insert(external.end(), ids.begin(), ids.end());
  }
  sort_uniquely(external);
  for (const VertexId id : external) index.add({id, {}});
  parallel.for_ranges(edges.size(), kEdgesAtOnce, [&](std::size_t begin, std::size_t end) {
    for (Edge& edge : edges.subspan(begin, end - begin)) {
      for (VertexId* const id : {&edge.from, &edge.to}) *id = index.find({*id, {}}).value_or(0);
    }
  });
  return external;
}

// The graphs' names and their vertices' names, for the root or for all ranks.
GraphSet gather_names(ScatteredNetwork& network, bool is_for_all, Cluster& cluster) {
  Packer own;
  for (ScatteredNetwork::Vertices& run : network.vertices) {
    if (!run.labels.empty()) (own << run.first).text(std::exchange(run.names, {}));
  }
  const std::vector<Bytes> messages =
      is_for_all ? cluster.all_gather(own.take()) : cluster.gather_at_root(own.take());
  std::map<VertexId, std::string_view> runs;
  for (const Bytes& bytes : messages) {
    for (Unpacker message(bytes); !message.done();) {
      const VertexId first = message.number();
      runs[first] = message.text();
    }
  }
  GraphSet catalogue = summary_of(network.summary).graphs;
  if (!is_for_all && !cluster.is_root()) return catalogue;
  auto run = runs.begin();
  Unpacker names("");
  for (Unpacker outline(network.outline); !outline.done(); catalogue.vertex_names.end_graph()) {
    catalogue.end_graph(outline.text());
    catalogue.class_of.push_back(outline.number() - 1);
    for (std::uint64_t left = outline.wide(); left > 0; --left) {
      if (names.done()) names = Unpacker(run++->second);
      catalogue.vertex_names.add(unpack_name(names));
    }
  }
  settle_classes(catalogue);
  return catalogue;
}

}  // namespace

void assemble_part(ScatteredNetwork network, bool is_whole, const Loading& loading,
                   LocalInput& input) {
  Cluster& cluster = loading.cluster;
  const std::uint64_t vertices = network.summary.vertices;
  if (vertices > kMostIds) {
    throw InputError(
        fmt::format("the network has over {} vertices, which is the limit; split it", kMostIds));
  }
  if (loading.request.input.graph.keeps_vertex_names) {
    input.catalogue = gather_names(network, is_whole, cluster);
  }
  const Homes homes(vertices, cluster);
  TableAtHomes label_table(homes);
  for (const auto& run : std::exchange(network.vertices, {})) {
    label_table.add(run.first, run.labels);
  }
  const std::vector<LabelId> labels = label_table.finish();
  const Parts parts = is_whole ? Parts(vertices, 1) : choose_parts(network, homes, loading);

  NetworkPart& part =
      input.part = {.parts = parts.count, .cut_edges = parts.cut_edges(network, cluster)};
  input.loaded = std::move(network.summary);
  GraphSet& graphs = input.loaded.graphs;
  graphs.edges = send_edges(network, parts, cluster);
  receive_owned(labels, parts, homes, input);
  const std::vector<VertexId> external = number_locally(graphs.edges, part.ids, loading.parallel);
  part.ids.insert(part.ids.end(), external.begin(), external.end());
  std::ranges::copy(homes.look_up(external, labels), std::back_inserter(graphs.labels));
  if (parts.table) {
    part.external_parts = homes.look_up(external, *parts.table);
  } else {
    for (const VertexId id : external) part.external_parts.push_back(parts.ranges.part_of(id));
  }
  graphs.end_graph(is_whole && !network.outline.empty() ? Unpacker(network.outline).text() : "");

  // Of the two parts that hold a cut edge, that of its lower end counts it.
  merge_on_ranks(
      input.loaded, loading, Groups(cluster, parts.count).is_leader(), [&](const Edge& edge) {
        return (part.ids[edge.from] < part.ids[edge.to] ? edge.from : edge.to) < part.owned;
      });
  // Joining has made further labels.
  if (input.catalogue) input.catalogue->edge_labels = graphs.edge_labels;
  if (!is_whole) return;
  if (input.catalogue) graphs.vertex_names = std::move(input.catalogue->vertex_names);
  input.catalogue.reset();
  input.part = {};
}

}  // namespace lode::internal
