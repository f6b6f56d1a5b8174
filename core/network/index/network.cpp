#include "core/network/index/network.h"

#include <fmt/core.h>

#include <array>
#include "core/base/error.h"
#include "core/graph/union_edges.h"
#include "core/network/index/relation_builder.h"
#include "core/pattern/shared_tallies.h"
#include "runtime/system/option_name.h"

namespace lode::internal {
namespace {

// Numbers each vertex within its label, in the input's order, and counts each label's vertices.
RawVector<LocalVertex> number_within_labels(const GraphSet& graphs,
                                            std::vector<LocalVertex>& label_sizes,
                                            const Parallel& parallel) {
  BucketSort by_label(graphs.labels.size(), label_sizes.size(), parallel,
                      [&](std::size_t begin, std::size_t end, BucketSort::Counts counts) {
                        for (std::size_t vertex = begin; vertex < end; ++vertex) {
                          ++counts[graphs.labels[vertex]];
                        }
                      });
  for (std::size_t label = 0; label < label_sizes.size(); ++label) {
    label_sizes[label] = static_cast<LocalVertex>(by_label.size(label));
  }
  RawVector<LocalVertex> local_of(graphs.labels.size());
  by_label.place([](std::size_t /*label*/) { return 0U; },
                 [&](std::size_t begin, std::size_t end, BucketSort::Counts next) {
                   for (std::size_t vertex = begin; vertex < end; ++vertex) {
                     local_of[vertex] = static_cast<LocalVertex>(next[graphs.labels[vertex]]++);
                   }
                 });
  return local_of;
}

// The edge types with enough edges to be frequent. Each edge is tallied once for each of its ends
// that is owned, so that the parts of a network together tally it twice.
EdgeTypes plausible_types(const GraphSet& graphs, std::span<const std::uint64_t> label_counts,
                          std::uint64_t min_support, std::uint64_t owned,
                          const CountReducer& reducer, const Parallel& parallel) {
  constexpr std::size_t kFewestEdges = 4096;
  constexpr std::size_t kMostRanges = 1024;
  SharedTallies ends;
  const std::size_t range = std::max(kFewestEdges, graphs.edges.size() / kMostRanges);
  parallel.for_ranges(graphs.edges.size(), range, [&](std::size_t begin, std::size_t end) {
    TripleMap<EdgeTally> tallies;
    for_each_union_edge(graphs, begin, end, [&](const Edge& edge) {
      const LabelTriple labels = LabelTriple::of(graphs.labels, edge);
      if (std::min(label_counts[labels.from], label_counts[graphs.labels[edge.to]]) < min_support) {
        return;
      }
      tallies[!graphs.directed && labels.from > labels.to ? labels.reversed() : labels].edges +=
          (edge.from < owned ? 1 : 0) + (edge.to < owned ? 1 : 0);
    });
    ends.add(tallies.entries(), begin);
  });
  if (ends.most_edges() > kMostIds) {
    throw InputError(fmt::format(
        "the network has over {} edges with the same labels, which is the limit for one process; "
        "run it on more ranks with {}",
        kMostIds / 2, option_name("distribute", "data")));
  }
  const auto is_plausible = [&](const SharedTallies::Entry& entry) {
    // Both ends of an undirected edge between equal labels are images of the same vertex.
    const bool symmetric = !graphs.directed && entry.first.from == entry.first.to;
    return entry.second.edges / (symmetric ? 1 : 2) >= min_support;
  };
  std::vector<CountedEdge> plausible;
  for (const auto& [labels, tally] : ends.select(is_plausible, reducer, parallel)) {
    plausible.push_back({labels, tally.edges / 2});
  }
  return {plausible, graphs};
}

std::vector<Relation> build_relations(const GraphSet& graphs, const Network& network,
                                      std::span<const LocalVertex> local_of,
                                      const NetworkTuning& tuning, const Parallel& parallel) {
  const EdgeTypes& types = network.types;
  // The counts are those of the whole input, of which this process may hold a share.
  std::uint64_t all_edges = 1;
  for (TypeId type = 0; type < types.size(); ++type) {
    all_edges += type <= types[type].reverse ? types[type].edges : 0;
  }
  const std::uint64_t shares = std::max<std::uint64_t>(1, all_edges / (graphs.edges.size() + 1));
  std::vector<RelationBuilder::Size> sizes;
  for (TypeId type = 0; type < types.size(); ++type) {
    sizes.push_back({types[type].edges * (types[type].reverse == type ? 2 : 1) / shares,
                     network.label_sizes[types[type].labels.from]});
  }
  // A graph's edges are sorted, so each vertex meets its neighbours in ascending order.
  return RelationBuilder(sizes, tuning, parallel)
      .build(graphs.edges.size(), [&](std::size_t begin, std::size_t end, const auto& visit) {
        for_each_union_edge(graphs, begin, end, [&](const Edge& edge) {
          const TypeId type = types.find(LabelTriple::of(graphs.labels, edge));
          if (type == kNoType) return;
          visit(type, local_of[edge.from], local_of[edge.to]);
          if (!edge.is_loop()) visit(types[type].reverse, local_of[edge.to], local_of[edge.from]);
        });
      });
}

// Small labels are shared among the threads, and each large one is divided among them.
void find_twins(Network& network, std::span<const std::uint64_t> owned_counts, std::size_t fewest,
                const Parallel& parallel) {
  constexpr LocalVertex kLargeLabel = 1 << 15;
  const auto find = [&](std::size_t label, const Parallel& within) {
    const std::array boundary{static_cast<LocalVertex>(owned_counts[label])};
    network.twins[label] = {static_cast<LabelId>(label),
                            network.label_sizes[label],
                            network.types,
                            network.relations,
                            fewest,
                            boundary,
                            within};
  };
  network.twins.resize(network.label_sizes.size());
  parallel.for_each(network.twins.size(), [&](std::size_t label) {
    if (network.label_sizes[label] < kLargeLabel) find(label, {});
  });
  for (std::size_t label = 0; label < network.twins.size(); ++label) {
    if (network.label_sizes[label] >= kLargeLabel) find(label, parallel);
  }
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
  const RawVector<LocalVertex> local_of = number_within_labels(graphs, label_sizes, parallel);
  std::vector<std::uint64_t> owned_counts(label_sizes.begin(), label_sizes.end());
  for (std::uint64_t vertex = owned; vertex < graphs.labels.size(); ++vertex) {
    --owned_counts[graphs.labels[vertex]];
  }
  std::vector<std::uint64_t> label_counts = owned_counts;
  reducer.add_up(label_counts);
  Network network{std::move(label_sizes),
                  plausible_types(graphs, label_counts, min_support, owned, reducer, parallel),
                  {}};
  network.label_counts = std::move(label_counts);
  network.relations = build_relations(graphs, network, local_of, tuning, parallel);

  const EdgeTypes& types = network.types;
  for (TypeId type = 0; type < types.size(); ++type) {
    network.sources.push_back(network.relations[type].sources_below(
        static_cast<LocalVertex>(owned_counts[types[type].labels.from])));
  }
  reducer.add_up(network.sources);
  find_twins(network, owned_counts, tuning.fewest_twins, parallel);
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
