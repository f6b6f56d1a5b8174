#include "core/cluster/distgraph/halo.h"

#include <algorithm>
#include <array>
#include "core/base/sorting.h"

namespace lode::internal {

Halo::Halo(Network& network, const LocalInput& input, Cluster& cluster, const NetworkTuning& tuning)
    : network_(network),
      partition_(input.part.partition),
      cluster_(cluster),
      groups_(cluster, partition_.parts()),
      tuning_(tuning),
      labels_(network.label_sizes.size()),
      boundary_(network.types.size()) {
  for (LabelId label = 0; label < labels_.size(); ++label) {
    labels_[label].first_hop_end = network.label_sizes[label];
    labels_[label].ids.reserve(network.label_sizes[label]);
  }
  for (VertexId vertex = 0; vertex < input.part.ids.size(); ++vertex) {
    LabelVertices& vertices = labels_[input.loaded.graphs.labels[vertex]];
    vertices.ids.push_back(input.part.ids[vertex]);
    vertices.owned += vertex < input.part.owned ? 1 : 0;
  }
  for (TypeId type = 0; type < network.types.size(); ++type) {
    const LabelTriple& labels = network.types[type].labels;
    const Relation& back = network.relations[network.types[type].reverse];
    std::vector<LocalVertex>& boundary = boundary_[type];
    for (LocalVertex external = owned(labels.to); external < first_hop_end(labels.to); ++external) {
      for (const LocalVertex local : back.neighbours(external)) boundary.push_back(local);
    }
    sort_uniquely(boundary);
    boundary.shrink_to_fit();
  }
}

std::uint64_t Halo::external_vertices() const {
  std::uint64_t count = 0;
  for (const LabelVertices& vertices : labels_) count += vertices.ids.size() - vertices.owned;
  return count;
}

LocalVertex Halo::local_of(LabelId label, VertexId id) const {
  const LabelVertices& vertices = labels_[label];
  const auto first = vertices.ids.begin();
  const auto find = [&](std::size_t begin, std::size_t end) {
    return static_cast<LocalVertex>(std::lower_bound(first + static_cast<std::ptrdiff_t>(begin),
                                                     first + static_cast<std::ptrdiff_t>(end), id) -
                                    first);
  };
  if (group_of(id) == groups_.own()) return find(0, vertices.owned);
  const LocalVertex in_first_hop = find(vertices.owned, vertices.first_hop_end);
  return in_first_hop < vertices.first_hop_end && vertices.ids[in_first_hop] == id
             ? in_first_hop
             : find(vertices.first_hop_end, vertices.ids.size());
}

bool Halo::expand(std::span<const VertexSet> wanted, std::uint64_t min_support,
                  const Parallel& parallel) {
  std::vector<std::vector<VertexId>> expanded(labels_.size());
  bool changes = false;
  for (LabelId label = 0; label < labels_.size(); ++label) {
    for (std::size_t i = 0; i < wanted[label].words(); ++i) {
      for_each_vertex(i, wanted[label].word(i),
                      [&](LocalVertex local) { expanded[label].push_back(id_of(label, local)); });
    }
    std::ranges::sort(expanded[label]);
    changes = changes || expanded[label] != labels_[label].expanded;
  }
  if (cluster_.sum({changes ? 1U : 0U})[0] == 0) return false;

  IdPairs edges = fetch_edges(expanded, min_support);
  if (!changes) return true;
  for (LabelId label = 0; label < labels_.size(); ++label) {
    labels_[label].expanded = std::move(expanded[label]);
  }
  renumber_outer(edges);
  parallel.for_each(edges.size(), [&](std::size_t type) {
    const LabelTriple& labels = network_.types[static_cast<TypeId>(type)].labels;
    for (VertexPair& pair : edges[type]) {
      pair = {local_of(labels.from, pair.from), local_of(labels.to, pair.to)};
    }
  });
  // Rebuilding a relation reads that of the reverse type, so one thread rebuilds both.
  parallel.for_each(edges.size(), [&](std::size_t lower) {
    const TypeId reverse = network_.types[static_cast<TypeId>(lower)].reverse;
    if (reverse < lower) return;
    rebuild_relation(static_cast<TypeId>(lower), edges);
    if (reverse != lower) rebuild_relation(reverse, edges);
    edges[lower] = std::vector<VertexPair>();
    edges[reverse] = std::vector<VertexPair>();
  });
  find_twins(parallel);
  return true;
}

void Halo::pack_edges(LabelId label, VertexId id, unsigned group, std::uint64_t min_support,
                      Packer& message) const {
  const LocalVertex local = local_of(label, id);
  std::vector<VertexId> ends;
  for (const TypeId type : network_.types.leaving(label)) {
    if (network_.support(type) < min_support) continue;
    ends.clear();
    for (const LocalVertex neighbour : network_.relations[type].neighbours(local)) {
      const VertexId end = id_of(network_.types[type].labels.to, neighbour);
      if (group_of(end) != group) ends.push_back(end);
    }
    if (ends.empty()) continue;
    std::ranges::sort(ends);
    (message << type << id).ascending(ends);
  }
}

Halo::IdPairs Halo::fetch_edges(std::span<const std::vector<VertexId>> expanded,
                                std::uint64_t min_support) const {
  std::vector<Packer> outgoing(cluster_.size());
  for (LabelId label = 0; label < labels_.size(); ++label) {
    for (const VertexId id : expanded[label]) {
      // The edges of a vertex that stays expanded are here already.
      const unsigned source = std::ranges::binary_search(labels_[label].expanded, id)
                                  ? cluster_.rank()
                                  : groups_.source_of(partition_.part_of(id));
      outgoing[source] << label << id;
    }
  }
  const std::vector<Bytes> questions = cluster_.exchange(take_all(outgoing));
  for (unsigned rank = 0; rank < cluster_.size(); ++rank) {
    for (Unpacker question(questions[rank]); !question.done();) {
      const LabelId label = question.number();
      pack_edges(label, question.number(), rank % groups_.count(), min_support, outgoing[rank]);
    }
  }
  IdPairs edges(network_.types.size());
  std::vector<VertexId> ends;
  for (Bytes& bytes : cluster_.exchange(take_all(outgoing))) {
    for (Unpacker answer(bytes); !answer.done(); ends.clear()) {
      std::vector<VertexPair>& of_type = edges.at(answer.number());
      const VertexId id = answer.number();
      answer.ascending(ends);
      for (const VertexId end : ends) of_type.push_back({id, end});
    }
    Bytes().swap(bytes);
  }
  return edges;
}

void Halo::renumber_outer(const IdPairs& edges) {
  for (LabelId label = 0; label < labels_.size(); ++label) {
    LabelVertices& vertices = labels_[label];
    std::vector<VertexId> outer = vertices.expanded;
    for (const TypeId type : network_.types.leaving(label)) {
      for (const VertexPair& pair : edges[network_.types[type].reverse]) outer.push_back(pair.to);
    }
    sort_uniquely(outer);
    vertices.ids.resize(vertices.first_hop_end);
    const std::span<const VertexId> first_hop = std::span(vertices.ids).subspan(vertices.owned);
    std::erase_if(outer, [&](VertexId id) { return std::ranges::binary_search(first_hop, id); });
    vertices.ids.reserve(vertices.first_hop_end + outer.size());
    vertices.ids.insert(vertices.ids.end(), outer.begin(), outer.end());
    network_.label_sizes[label] = static_cast<LocalVertex>(vertices.ids.size());
  }
}

void Halo::rebuild_relation(TypeId type, const IdPairs& edges) {
  const LabelId label = network_.types[type].labels.from;
  const TypeId reverse = network_.types[type].reverse;
  std::vector<VertexPair> pairs = edges[type];
  for (const VertexPair& pair : edges[reverse]) pairs.push_back({pair.to, pair.from});
  for (const LocalVertex local : boundary_[reverse]) {
    for (const LocalVertex neighbour : network_.relations[reverse].neighbours(local)) {
      if (neighbour >= owned(label)) pairs.push_back({neighbour, local});
    }
  }
  sort_uniquely(pairs);
  network_.relations[type].replace_from(owned(label), pairs, network_.label_sizes[label]);
}

void Halo::find_twins(const Parallel& parallel) {
  parallel.for_each(labels_.size(), [&](std::size_t label) {
    const std::array boundaries{labels_[label].owned, labels_[label].first_hop_end};
    network_.twins[label] = {
        static_cast<LabelId>(label), network_.label_sizes[label], network_.types,
        network_.relations,          tuning_.fewest_twins,        boundaries};
  });
}

}  // namespace lode::internal
