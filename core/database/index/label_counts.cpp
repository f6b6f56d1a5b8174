#include "core/database/index/label_counts.h"

#include "core/pattern/shared_tallies.h"
#include "core/pattern/triple_map.h"

namespace lode::internal {
namespace {

struct Tally {
  std::uint64_t edges = 0;
  std::uint64_t graphs = 0;
  GraphId last_graph = UINT32_MAX;
};

TripleMap<Tally> tally_edges(const GraphSet& graphs, GraphId begin, GraphId end) {
  TripleMap<Tally> tallies;
  for (GraphId id = begin; id < end; ++id) {
    const GraphView graph = graphs.graph(id);
    for (const Edge& edge : graph.edges) {
      LabelTriple labels = LabelTriple::of(graph.labels, edge);
      if (!graphs.directed && labels.from > labels.to) std::swap(labels.from, labels.to);
      Tally& tally = tallies[labels];
      ++tally.edges;
      tally.graphs += tally.last_graph != id ? 1 : 0;
      tally.last_graph = id;
    }
  }
  return tallies;
}

}  // namespace

EdgeTypes frequent_edge_types(const GraphSet& graphs, std::uint64_t min_support,
                              const Parallel& parallel, const CountReducer& reducer) {
  const std::vector<GraphId> cuts = cut_into_runs(graphs);
  SharedTallies totals;
  parallel.for_each(cuts.size() - 1, [&](std::size_t run) {
    const TripleMap<Tally> tallies = tally_edges(graphs, cuts[run], cuts[run + 1]);
    std::vector<SharedTallies::Entry> entries;
    entries.reserve(tallies.entries().size());
    for (const auto& [labels, tally] : tallies.entries()) {
      entries.push_back({labels, {tally.edges, tally.graphs}});
    }
    totals.add(entries, run);
  });
  const auto is_frequent = [&](const SharedTallies::Entry& entry) {
    return entry.second.graphs >= min_support;
  };
  std::vector<CountedEdge> frequent;
  for (const auto& [labels, total] : totals.select(is_frequent, reducer, parallel)) {
    frequent.push_back({labels, total.edges, static_cast<GraphId>(total.graphs)});
  }
  return {frequent, graphs};
}

std::vector<std::vector<GraphId>> graphs_by_label(const GraphSet& graphs) {
  std::vector<std::vector<GraphId>> occurrences(graphs.vertex_labels.size());
  for (GraphId id = 0; id < graphs.size(); ++id) {
    for (const LabelId label : graphs.graph(id).labels) {
      if (occurrences[label].empty() || occurrences[label].back() != id) {
        occurrences[label].push_back(id);
      }
    }
  }
  return occurrences;
}

}  // namespace lode::internal
