#pragma once

#include <vector>

#include <optional>
#include "core/base/parallel.h"
#include "core/network/index/relation.h"
#include "core/network/index/twin_classes.h"
#include "core/network/tuning.h"
#include "core/pattern/count_reducer.h"
#include "core/pattern/edge_types.h"
#include "core/pattern/query.h"

namespace lode::internal {

// A network laid out for mining: the disjoint union of an input's graphs, as one relation for each
// edge type that has enough edges to be frequent.
struct Network {
  std::vector<LocalVertex> label_sizes;  // By label: how many vertices have it.
  EdgeTypes types;
  std::vector<Relation> relations;  // By type.
  std::vector<TwinClasses> twins;   // By label.

  // These two count in the whole input, of which this may be a part.
  std::vector<std::uint64_t> label_counts;
  std::vector<std::uint64_t> sources;  // By type.

  // For each label, the input's numbers of the owned vertices. Empty until record_input_ids() is
  // called.
  std::vector<std::vector<VertexId>> ids;

  // The minimum-image support of a single edge. It counts vertices, not edges.
  std::uint64_t support(TypeId type) const {
    return std::min(sources[type], sources[types[type].reverse]);
  }
};

// In a part of an input, the first `owned` vertices have all their edges, and the others are their
// neighbours, which count elsewhere.
Network index_network(const GraphSet& graphs, std::uint64_t min_support,
                      const NetworkTuning& tuning, const Parallel& parallel,
                      const CountReducer& reducer = {}, std::uint64_t owned = UINT64_MAX);

// Fills Network::ids. For a part of an input, `owned_ids` has the input's numbers of the owned
// vertices.
void record_input_ids(Network& network, const GraphSet& graphs,
                      std::optional<std::span<const VertexId>> owned_ids = {});

inline Network index_whole_network(const GraphSet& graphs, const Query& query,
                                   const NetworkTuning& tuning, const Parallel& parallel) {
  Network network = index_network(graphs, query.min_support, tuning, parallel);
  if (query.embeddings > 0) record_input_ids(network, graphs);
  return network;
}

}  // namespace lode::internal
