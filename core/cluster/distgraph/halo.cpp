#include "core/cluster/distgraph/halo.h"

#include <algorithm>
#include <array>
#include "core/base/sorting.h"

namespace lode::internal {

Halo::Halo(Network& network, const LocalInput& input, Cluster& cluster, const NetworkTuning& tuning)
    : network_(network),
      cluster_(cluster),
      groups_(cluster, input.part.parts),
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
    if (vertex < input.part.owned) {
      ++vertices.owned;
    } else {
      vertices.groups.push_back(
          groups_.of_part(input.part.external_parts[vertex - input.part.owned]));
    }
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
  for (const auto& [begin, end] : {std::pair(vertices.owned, vertices.first_hop_end),
                                   std::pair(LocalVertex{0}, vertices.owned)}) {
    if (const LocalVertex local = find(begin, end); local < end && vertices.ids[local] == id) {
      return local;
    }
  }
  return find(vertices.first_hop_end, vertices.ids.size());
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

  std::vector<Externals> outer(labels_.size());
  IdPairs edges = fetch_edges(expanded, min_support, outer);
  if (!changes) return true;
  for (LabelId label = 0; label < labels_.size(); ++label) {
    labels_[label].expanded = std::move(expanded[label]);
  }
  renumber_outer(outer);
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
  Externals ends;
  for (const TypeId type : network_.types.leaving(label)) {
    if (network_.support(type) < min_support) continue;
    const LabelId end_label = network_.types[type].labels.to;
    ends.clear();
    for (const LocalVertex neighbour : network_.relations[type].neighbours(local)) {
      const unsigned owner = group_of(end_label, neighbour);
      if (owner != group) ends.emplace_back(id_of(end_label, neighbour), owner);
    }
    if (ends.empty()) continue;
    std::ranges::sort(ends);
    message << type << id << ends.size();
    VertexId last = 0;
    for (const auto& [end, owner] : ends) message << end - std::exchange(last, end) << owner;
  }
}

Halo::IdPairs Halo::fetch_edges(std::span<const std::vector<VertexId>> expanded,
                                std::uint64_t min_support, std::vector<Externals>& outer) const {
  std::vector<Packer> outgoing(cluster_.size());
  for (LabelId label = 0; label < labels_.size(); ++label) {
    for (const VertexId id : expanded[label]) {
      const unsigned group = group_of(label, local_of(label, id));
      outer[label].emplace_back(id, group);
      // The edges of a vertex that stays expanded are here already.
      const bool is_here = std::ranges::binary_search(labels_[label].expanded, id);
      outgoing[is_here ? cluster_.rank() : groups_.source_of(group)] << label << id;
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
  for (Bytes& bytes : cluster_.exchange(take_all(outgoing))) {
    for (Unpacker answer(bytes); !answer.done();) {
      const TypeId type = answer.number();
      const VertexId id = answer.number();
      VertexId end = 0;
      for (std::size_t left = answer.length(); left > 0; --left) {
        edges.at(type).push_back({id, end += answer.number()});
        outer[network_.types[type].labels.to].emplace_back(end, answer.number());
      }
    }
    Bytes().swap(bytes);
  }
  return edges;
}

void Halo::renumber_outer(std::vector<Externals>& outer) {
  for (LabelId label = 0; label < labels_.size(); ++label) {
    LabelVertices& vertices = labels_[label];
    Externals added = std::move(outer[label]);
    sort_uniquely(added);
    vertices.ids.resize(vertices.first_hop_end);
    vertices.groups.resize(vertices.first_hop_end - vertices.owned);
    const std::span<const VertexId> first_hop = std::span(vertices.ids).subspan(vertices.owned);
    std::erase_if(added, [&](const auto& vertex) {
      return std::ranges::binary_search(first_hop, vertex.first);
    });
    vertices.ids.reserve(vertices.first_hop_end + added.size());
    for (const auto& [id, group] : added) {
      vertices.ids.push_back(id);
      vertices.groups.push_back(group);
    }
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
