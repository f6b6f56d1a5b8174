#include "core/network/index/network.h"

#include <fmt/core.h>

#include <array>
#include "core/base/error.h"
#include "runtime/system/option_name.h"

namespace lode::internal {
namespace {

// Cuts an input's edges into a few long ranges for parallel loops. It gives each edge with the
// labels and the local numbers of its ends.
class EdgeStretches {
 public:
  EdgeStretches(const GraphSet& graphs, std::vector<LocalVertex>& label_sizes, unsigned threads)
      : graphs_(graphs),
        count_(
            std::min<std::size_t>(std::size_t{4} * threads, graphs.edges.size() / kShortest + 1)) {
    local_of_.reserve(graphs.labels.size());
    for (const LabelId label : graphs.labels) local_of_.push_back(label_sizes[label]++);
  }

  std::size_t count() const { return count_; }

  template <class Visit>
  void for_each_edge(std::size_t stretch, const Visit& visit) const {
    const std::uint64_t begin = graphs_.edges.size() * stretch / count_;
    const std::uint64_t end = graphs_.edges.size() * (stretch + 1) / count_;
    auto graph = static_cast<std::size_t>(std::ranges::upper_bound(graphs_.first_edge, begin) -
                                          graphs_.first_edge.begin() - 1);
    for (std::uint64_t i = begin; i < end; ++i) {
      while (i == graphs_.first_edge[graph + 1]) ++graph;
      const Edge& edge = graphs_.edges[i];
      const std::uint64_t from = graphs_.first_vertex[graph] + edge.from;
      const std::uint64_t to = graphs_.first_vertex[graph] + edge.to;
      visit(LabelTriple{graphs_.labels[from], edge.label, graphs_.labels[to]},
            VertexPair{local_of_[from], local_of_[to]});
    }
  }

 private:
  static constexpr std::size_t kShortest = 1 << 14;

  const GraphSet& graphs_;
  std::size_t count_;
  RawVector<LocalVertex> local_of_;
};

struct StretchTally {
  std::uint64_t edges = 0;
  std::uint64_t owned_ends = 0;
};
using Tallies = std::vector<TripleMap<StretchTally>>;  // By stretch, and as the edges are stored.

EdgeTypes plausible_types(const GraphSet& graphs, const Tallies& tallies, std::uint64_t min_support,
                          const CountReducer& reducer) {
  TripleMap<EdgeTally> ends;
  for (const auto& stretch : tallies) {
    for (const auto& [labels, tally] : stretch.entries()) {
      const bool turn = !graphs.directed && labels.from > labels.to;
      if ((ends[turn ? labels.reversed() : labels].edges += tally.owned_ends) <= kMostIds) continue;
      throw InputError(fmt::format(
          "the network has over {} edges with the same labels, which is the limit for one process; "
          "run it on more ranks with {}",
          kMostIds / 2, option_name("distribute", "data")));
    }
  }
  reducer.add_up(ends);
  std::vector<CountedEdge> plausible;
  for (const auto& [labels, tally] : ends.entries()) {
    const std::uint64_t edges = tally.edges / 2;
    // Both ends of an undirected edge between equal labels are images of the same vertex.
    const bool symmetric = !graphs.directed && labels.from == labels.to;
    if (edges * (symmetric ? 2 : 1) >= min_support) plausible.push_back({labels, edges});
  }
  return {plausible, graphs};
}

// The edges of each type, from its lower-numbered direction, in input order.
std::vector<RawVector<VertexPair>> sort_by_type(const EdgeStretches& stretches,
                                                const Tallies& tallies, const EdgeTypes& types,
                                                const Parallel& parallel) {
  std::vector<std::uint64_t> sizes(types.size());
  std::vector<std::vector<std::uint64_t>> next_place;
  for (const auto& stretch : tallies) {
    next_place.push_back(sizes);
    for (const auto& [labels, tally] : stretch.entries()) {
      if (const TypeId type = types.find(labels); type != kNoType) {
        sizes[std::min(type, types[type].reverse)] += tally.edges;
      }
    }
  }
  std::vector<RawVector<VertexPair>> pairs(types.size());
  for (TypeId type = 0; type < types.size(); ++type) pairs[type].resize(sizes[type]);
  parallel.for_each(stretches.count(), [&](std::size_t stretch) {
    stretches.for_each_edge(stretch, [&](const LabelTriple& labels, VertexPair pair) {
      const TypeId type = types.find(labels);
      if (type == kNoType) return;
      const TypeId lower = std::min(type, types[type].reverse);
      pairs[lower][next_place[stretch][lower]++] =
          type == lower ? pair : VertexPair{pair.to, pair.from};
    });
  });
  return pairs;
}

}  // namespace

Network index_network(const GraphSet& graphs, std::uint64_t min_support,
                      const NetworkTuning& tuning, const Parallel& parallel,
                      const CountReducer& reducer, std::uint64_t owned) {
  if (graphs.labels.size() > kMostIds) {
    throw InputError(
        fmt::format("the network has over {} vertices, which is the limit; split it", kMostIds));
  }
  std::vector<LocalVertex> label_sizes(graphs.vertex_labels.size());
  const EdgeStretches stretches(graphs, label_sizes, parallel.threads);
  std::vector<std::uint64_t> owned_counts(label_sizes.begin(), label_sizes.end());
  for (std::uint64_t vertex = owned; vertex < graphs.labels.size(); ++vertex) {
    --owned_counts[graphs.labels[vertex]];
  }
  std::vector<std::uint64_t> label_counts = owned_counts;
  reducer.add_up(label_counts);
  Tallies tallies(stretches.count());
  parallel.for_each(stretches.count(), [&](std::size_t stretch) {
    stretches.for_each_edge(stretch, [&](const LabelTriple& labels, VertexPair pair) {
      if (std::min(label_counts[labels.from], label_counts[labels.to]) < min_support) return;
      StretchTally& tally = tallies[stretch][labels];
      ++tally.edges;
      tally.owned_ends += (pair.from < owned_counts[labels.from] ? 1 : 0) +
                          (pair.to < owned_counts[labels.to] ? 1 : 0);
    });
  });

  Network network{
      std::move(label_sizes), plausible_types(graphs, tallies, min_support, reducer), {}};
  network.label_counts = std::move(label_counts);
  const EdgeTypes& types = network.types;
  std::vector<RawVector<VertexPair>> pairs = sort_by_type(stretches, tallies, types, parallel);

  network.relations.resize(types.size());
  parallel.for_each(types.size(), [&](std::size_t lower) {
    const EdgeType& type = types[static_cast<TypeId>(lower)];
    if (type.reverse < lower) return;
    const RawVector<VertexPair> edges = std::move(pairs[lower]);
    const bool symmetric = type.reverse == lower;
    network.relations[lower] = {edges, symmetric ? Relation::Way::kBoth : Relation::Way::kForward,
                                network.label_sizes[type.labels.from]};
    if (!symmetric) {
      network.relations[type.reverse] = {edges, Relation::Way::kBackward,
                                         network.label_sizes[type.labels.to]};
    }
  });
  for (TypeId type = 0; type < types.size(); ++type) {
    network.sources.push_back(network.relations[type].sources_below(
        static_cast<LocalVertex>(owned_counts[types[type].labels.from])));
  }
  reducer.add_up(network.sources);
  network.twins.resize(network.label_sizes.size());
  parallel.for_each(network.twins.size(), [&](std::size_t label) {
    const std::array boundary{static_cast<LocalVertex>(owned_counts[label])};
    network.twins[label] = {static_cast<LabelId>(label), network.label_sizes[label], types,
                            network.relations,           tuning.fewest_twins,        boundary};
  });
  return network;
}

void record_input_ids(Network& network, const GraphSet& graphs,
                      std::optional<std::span<const VertexId>> owned_ids) {
  network.ids.resize(network.label_sizes.size());
  for (VertexId vertex = 0; vertex < (owned_ids ? owned_ids->size() : graphs.labels.size());
       ++vertex) {
    network.ids[graphs.labels[vertex]].push_back(owned_ids ? (*owned_ids)[vertex] : vertex);
  }
}

}  // namespace lode::internal
