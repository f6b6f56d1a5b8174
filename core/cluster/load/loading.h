// The steps of load_local_input(). All are collectives.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "core/cluster/load/local_input.h"
#include "core/cluster/load/text_piece.h"

namespace lode::internal {

struct Loading {
  const LoadRequest& request;
  const DistributionOptions& options;
  Cluster& cluster;
  const Parallel& parallel;
};

// A network whose vertices and edges lie with any ranks, numbered as in the whole input.
struct ScatteredNetwork {
  struct Vertices {
    VertexId first;
    RawVector<LabelId> labels;
    Bytes names;  // By pack_name(), if they were asked for.
  };
  struct Edges {
    std::uint64_t sequence;  // It orders the edges of all ranks as in the input.
    RawVector<Edge> edges;
  };

  LoadedGraphs summary;  // The counts and the dictionaries of the whole input, without graphs.
  std::vector<Vertices> vertices;
  std::vector<Edges> edges;
  // On the root, if vertex names were asked for: each graph's name, class and number of vertices.
  Bytes outline;
};

// Graphs of a database with their positions in the input, and with merged edges.
struct SomeGraphs {
  LoadedGraphs loaded;
  std::vector<GraphId> ids;
};

// An input in one of the two forms.
struct ParsedInput {
  std::optional<SomeGraphs> database;
  std::optional<ScatteredNetwork> network;
};

// Each rank parses a piece of the file. The result is empty unless the file is plain t/v/e text,
// an edge list or SMILES, and every piece is free of faults and oddities. Reading it in order then
// finds those, and words them exactly as one process does.
ParsedInput parse_in_pieces(const Loading& loading);
std::optional<ScatteredNetwork> parse_tve_network(const TextPiece& piece, const Loading& loading);
// Numbers the vertices of an edge list, given this rank's edges between names.
std::optional<ScatteredNetwork> number_edge_list(LoadedGraphs piece, const Loading& loading);

// The root parses the input, and deals it out as it goes. A database arrives as shards.
ParsedInput parse_at_root(const Loading& loading);

// Gives each group of ranks its part. With `is_whole`, there is one part, with its vertex names.
void assemble_part(ScatteredNetwork network, bool is_whole, const Loading& loading,
                   LocalInput& input);

// Merges each rank's edges, and adds up what was merged on the ranks that contribute. For `counts`,
// see merge_edges().
void merge_on_ranks(LoadedGraphs& loaded, const Loading& loading, bool contributes = true,
                    const std::function<bool(const Edge&)>& counts = {});

// Appends the texts of every rank's `own` to `shared`, in the order of the ranks, and returns the
// new ids of this rank's.
std::vector<std::uint32_t> unify(const Dictionary& own, Dictionary& shared, Cluster& cluster);

// The sum of the earlier ranks' numbers, and that of all.
struct PrefixSum {
  std::uint64_t before = 0;
  std::uint64_t total = 0;
};
PrefixSum prefix_sum(std::uint64_t own, Cluster& cluster);

inline bool on_any_rank(bool own, Cluster& cluster) { return cluster.sum({own ? 1U : 0U})[0] > 0; }

}  // namespace lode::internal
