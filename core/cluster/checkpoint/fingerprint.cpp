#include "core/cluster/checkpoint/fingerprint.h"

#include "core/base/error.h"
#include "core/base/random.h"
#include "core/cluster/load/groups.h"
#include "core/io/readers/rereading.h"

namespace lode::internal {
namespace {

class HashChain : public GraphListener {
 public:
  void add(std::uint64_t value) { hash = mix_bits(hash + value + 1); }
  void add_labels(const GraphSet& graphs) {
    for (const Dictionary* const labels : {&graphs.vertex_labels, &graphs.edge_labels}) {
      for (LabelId label = 0; label < labels->size(); ++label) {
        add(labels->text(label).size());
        for (const char c : labels->text(label)) add(static_cast<unsigned char>(c));
      }
    }
  }

  void add_vertex(LabelId label, const VertexName& /*name*/) override { add(label); }
  void add_edge(const Edge& edge, std::uint64_t /*first_vertex*/) override {
    add(mix_bits(pack_pair(edge.from, edge.to)) + edge.label);
  }
  void end_graph(std::string_view /*name*/, std::uint32_t /*graph_class*/) override {
    add(UINT64_MAX / 2);
  }

  std::uint64_t hash = 0;
};

std::uint64_t hash_of_item(std::uint64_t graph, VertexId from, VertexId to, LabelId label) {
  return mix_bits(mix_bits(mix_bits(graph + 1) + pack_pair(from, to)) + label);
}

// An edge is added by the owner of its lower end.
std::uint64_t sum_over_part(const GraphSet& graphs, const NetworkPart& part) {
  std::uint64_t sum = 0;
  for (VertexId vertex = 0; vertex < part.owned; ++vertex) {
    sum += hash_of_item(0, part.ids[vertex], UINT32_MAX, graphs.labels[vertex]);
  }
  for (const Edge& edge : graphs.edges) {
    VertexId from = part.ids[edge.from];
    VertexId to = part.ids[edge.to];
    if ((from < to ? edge.from : edge.to) >= part.owned) continue;
    if (!graphs.directed && from > to) std::swap(from, to);
    sum += hash_of_item(0, from, to, edge.label);
  }
  return sum;
}

std::uint64_t sum_over_shard(const GraphSet& graphs, std::span<const GraphId> ids) {
  std::uint64_t sum = 0;
  for (GraphId local = 0; local < graphs.size(); ++local) {
    const GraphView graph = graphs.graph(local);
    for (VertexId vertex = 0; vertex < graph.labels.size(); ++vertex) {
      sum += hash_of_item(ids[local], vertex, UINT32_MAX, graph.labels[vertex]);
    }
    for (const Edge& edge : graph.edges) {
      sum += hash_of_item(ids[local], edge.from, edge.to, edge.label);
    }
  }
  return sum;
}

}  // namespace

std::uint64_t fingerprint_of(const LocalInput& input, Cluster& cluster) {
  const GraphSet& graphs = input.loaded.graphs;
  std::uint64_t own = 0;
  if (input.setting == Setting::kDatabase) {
    own = sum_over_shard(graphs, input.graph_ids);
  } else if (Groups(cluster, input.part.parts).is_leader()) {
    own = sum_over_part(graphs, input.part);
  }
  HashChain chain;
  chain.add(cluster.sum({own})[0]);
  chain.add(input.loaded.graph_count);
  chain.add_labels(graphs);
  return chain.hash;
}

std::uint64_t version_1_fingerprint_of(const LoadRequest& request, const Parallel& parallel) {
  if (!estimate_text_bytes(request.path)) {
    throw InputError(request.path,
                     "a checkpoint of version 1 needs the input twice; save it to a file");
  }
  HashChain chain;
  InputOptions options = request.input;
  options.graph.listener = &chain;
  const LoadedGraphs loaded = load_graphs(request.path, options, parallel);
  chain.add_labels(loaded.graphs);
  chain.add(static_cast<std::uint64_t>(options.graph.parallel_edges));
  return chain.hash;
}

}  // namespace lode::internal
