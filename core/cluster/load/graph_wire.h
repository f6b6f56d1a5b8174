// How graphs travel between ranks while an input is loaded. Labels and classes go as ids, on which
// the ranks must agree by the time that they are used.
#pragma once

#include <span>
#include <vector>

#include "core/cluster/load/loading.h"
#include "runtime/wire.h"

namespace lode::internal {

void pack_name(const VertexName& name, Packer& message);
VertexName unpack_name(Unpacker& message);

// All but the graphs, the notes and the warnings.
Bytes pack_summary(const LoadedGraphs& loaded);
void unpack_summary(const Bytes& bytes, LoadedGraphs& loaded);
LoadedGraphs summary_of(const LoadedGraphs& loaded);

struct GraphRecord {
  GraphId id;
  std::string_view name;
  std::uint32_t graph_class;
  GraphView graph;
  std::string_view vertex_names;  // By pack_name().
};

void pack_graph(const GraphRecord& record, Packer& message);
// Without `has_structure`, the graph's labels and edges are left out.
void pack_graph(const SomeGraphs& graphs, GraphId local, bool has_structure, Packer& message);

// Appends the graphs of the messages, in the order of their ids. settle_classes() must follow the
// last call.
void unpack_graphs(std::vector<Bytes> messages, bool has_vertex_names, SomeGraphs& graphs);
void settle_classes(GraphSet& graphs);

// Says which rank gets the next graph, so that all get equally many edges, or graphs.
class ShardDealer {
 public:
  ShardDealer(const Cluster& cluster, Balance balance);
  unsigned rank_for(const GraphView& graph);

 private:
  using Load = std::pair<std::uint64_t, unsigned>;  // A load, and the turn that has it.

  unsigned first_rank_;
  Balance balance_;
  std::vector<Load> loads_;  // A heap.
};

// A collective. The root gets the names, classes and any vertex names of all shards' graphs, as a
// GraphSet of empty graphs. Writers need it to name a graph.
GraphSet gather_catalogue(const LocalInput& input, Cluster& cluster);

}  // namespace lode::internal
