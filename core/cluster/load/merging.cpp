// Makes the ranks' graphs simple, and their dictionaries equal.

#include <fmt/format.h>

#include <set>

#include "core/base/error.h"
#include "core/cluster/agreement.h"
#include "core/cluster/load/cluster_reducer.h"
#include "core/cluster/load/loading.h"
#include "core/graph/merge_edges.h"
#include "core/io/readers/rereading.h"
#include "runtime/system/option_name.h"

namespace lode::internal {
namespace {

// Finds the first two labels of one pair of vertices, with their lines.
class ConflictFinder : public GraphListener {
 public:
  explicit ConflictFinder(const EdgePlace& place) : place_(place) {}

  void add_edge(const Edge& edge, std::uint64_t first_vertex, std::uint64_t line) override {
    const std::uint64_t first = place_.graph ? 0 : first_vertex;
    if (place_.graph.value_or(graph_) != graph_ || first + edge.from != place_.from ||
        first + edge.to != place_.to) {
      return;
    }
    if (found.empty() || (found.size() == 1 && found[0].first != edge.label)) {
      found.emplace_back(edge.label, line);
    }
  }
  void end_graph(std::string_view /*name*/, std::uint32_t /*graph_class*/) override { ++graph_; }

  std::vector<std::pair<LabelId, std::uint64_t>> found;

 private:
  EdgePlace place_;
  std::uint64_t graph_ = 0;
};

// Lines do not travel with the edges, so the file is read again for the message.
[[noreturn]] void refuse_conflict(const EdgePlace& place, const Loading& loading) {
  const std::string& path = loading.request.path;
  ConflictFinder finder(place);
  InputOptions input = loading.request.input;
  input.graph.listener = &finder;
  const LoadedGraphs loaded =
      estimate_text_bytes(path) ? load_graphs(path, input, loading.parallel) : LoadedGraphs();
  if (finder.found.size() < 2) {
    throw InputError(path, "a pair of vertices has edges with two labels; choose with " +
                               option_name("parallel_edges", "first|join"));
  }
  const Dictionary& labels = loaded.graphs.edge_labels;
  throw InputError(
      path, finder.found[1].second,
      describe_parallel_edge(labels.text(finder.found[1].first), labels.text(finder.found[0].first),
                             finder.found[0].second, input.graph.directed));
}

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

void merge_on_ranks(LoadedGraphs& loaded, const Loading& loading,
                    const std::function<EdgePlace(std::uint64_t)>& place_of, bool contributes,
                    const std::function<bool(const Edge&)>& counts) {
  const ParallelEdges rule = loading.request.input.graph.parallel_edges;
  loaded.first_joined_label = loaded.graphs.edge_labels.size();
  MergedEdges merged;
  Packer conflict;
  try {
    merged = merge_edges(loaded.graphs, rule, loading.parallel, counts);
  } catch (const LabelConflict& found) {
    EdgePlace place = place_of(found.second);
    if (!loaded.graphs.directed && place.from > place.to) std::swap(place.from, place.to);
    conflict << (place.graph ? *place.graph + 1 : 0) << place.from << place.to;
  }
  for (const Bytes& bytes : loading.cluster.all_gather(conflict.take())) {
    if (bytes.empty()) continue;
    Unpacker message(bytes);
    const std::uint64_t graph = message.wide();
    const EdgePlace place{graph == 0 ? std::nullopt : std::optional(graph - 1), message.number(),
                          message.number()};
    share_input_error(loading.cluster, [&] {
      if (loading.cluster.is_root()) refuse_conflict(place, loading);
    });
  }
  std::vector<std::uint64_t> sums{merged.self_loops, merged.repeated, merged.parallel};
  ClusterReducer(loading.cluster, contributes).add_up(sums);
  loaded.self_loops += sums[0];
  loaded.listed_edges -= sums[0];
  loaded.repeated_edges = sums[1];
  loaded.parallel_edges = sums[2];
  if (rule == ParallelEdges::kJoin) unify_joined_labels(loaded, loading.cluster);
}

void merge_on_ranks(SomeGraphs& graphs, const Loading& loading) {
  const GraphSet& set = graphs.loaded.graphs;
  merge_on_ranks(graphs.loaded, loading, [&](std::uint64_t position) {
    const auto later = std::ranges::upper_bound(set.first_edge, position);
    const GraphId id = graphs.ids[static_cast<std::size_t>(later - set.first_edge.begin() - 1)];
    return EdgePlace{id, set.edges[position].from, set.edges[position].to};
  });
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
