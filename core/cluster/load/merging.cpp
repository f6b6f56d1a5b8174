// Merges the ranks' repeated edges, and makes their dictionaries equal.

#include <set>

#include "core/cluster/load/cluster_reducer.h"
#include "core/cluster/load/loading.h"
#include "core/graph/merge_edges.h"

namespace lode::internal {
namespace {

// Gives the labels that were made by joining the ids that one process gives them.
void unify_joined_labels(LoadedGraphs& loaded, Cluster& cluster) {
  GraphSet& graphs = loaded.graphs;
  const LabelId first = loaded.first_joined_label;
  const Dictionary local = std::exchange(graphs.edge_labels, {});
  Packer joined;
  for (LabelId label = 0; label < first; ++label) graphs.edge_labels.intern(local.text(label));
  for (LabelId label = first; label < local.size(); ++label) joined.text(local.text(label));
  std::set<std::string> texts;
  for (const Bytes& bytes : cluster.all_gather(joined.take())) {
    for (Unpacker message(bytes); !message.done();) texts.emplace(message.text());
  }
  for (const std::string& text : texts) graphs.edge_labels.intern(text);
  for (Edge& edge : graphs.edges) {
    if (edge.label >= first) edge.label = graphs.edge_labels.intern(local.text(edge.label));
  }
}

}  // namespace

void merge_on_ranks(LoadedGraphs& loaded, const Loading& loading, bool contributes,
                    const std::function<bool(const Edge&)>& counts) {
  const GraphOptions& options = loading.request.input.graph;
  loaded.first_joined_label = loaded.graphs.edge_labels.size();
  MergedEdges merged = merge_edges(loaded.graphs, options, loading.parallel, counts);
  std::vector<std::uint64_t> sums;
  sums.reserve(kMergeCounts.size());
  for (const auto count : kMergeCounts) sums.push_back(merged.*count);
  ClusterReducer(loading.cluster, contributes).add_up(sums);
  for (std::size_t i = 0; i < sums.size(); ++i) merged.*kMergeCounts[i] = sums[i];
  merged.record_in(loaded);
  if (options.parallel_edges == ParallelEdges::kJoin) unify_joined_labels(loaded, loading.cluster);
}

std::vector<std::uint32_t> unify(const Dictionary& own, Dictionary& shared, Cluster& cluster) {
  Packer texts;
  for (std::uint32_t id = 0; id < own.size(); ++id) texts.text(own.text(id));
  for (const Bytes& bytes : cluster.all_gather(texts.take())) {
    for (Unpacker message(bytes); !message.done();) shared.intern(message.text());
  }
  std::vector<std::uint32_t> ids;
  for (std::uint32_t id = 0; id < own.size(); ++id) ids.push_back(shared.intern(own.text(id)));
  return ids;
}

PrefixSum prefix_sum(std::uint64_t own, Cluster& cluster) {
  std::vector<std::uint64_t> numbers(cluster.size());
  numbers[cluster.rank()] = own;
  numbers = cluster.sum(std::move(numbers));
  PrefixSum sum;
  for (unsigned rank = 0; rank < cluster.size(); ++rank) {
    if (rank == cluster.rank()) sum.before = sum.total;
    sum.total += numbers[rank];
  }
  return sum;
}

}  // namespace lode::internal
