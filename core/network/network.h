#pragma once

#include <vector>

#include "core/base/parallel.h"
#include "core/network/relation.h"
#include "core/network/tuning.h"
#include "core/network/twin_classes.h"
#include "core/pattern/census.h"
#include "core/pattern/edge_types.h"

namespace lode {

// A network laid out for mining: the disjoint union of an input's graphs, as one relation for each
// edge type that has enough edges to be frequent.
struct Network {
  std::vector<Member> members;  // By label: how many vertices have it.
  EdgeTypes types;
  std::vector<Relation> relations;  // By type.
  std::vector<TwinClasses> twins;   // By label.

  // These two count in the whole input, of which this may be a part.
  std::vector<std::uint64_t> label_counts;
  std::vector<std::uint64_t> sources;  // By type.

  // The minimum-image support of a single edge. It counts vertices, not edges.
  std::uint64_t support(TypeId type) const {
    return std::min(sources[type], sources[types[type].reverse]);
  }
};

// In a part of an input, the first `owned` vertices have all their edges, and the others are their
// neighbours, which count elsewhere.
Network index_network(const GraphSet& graphs, std::uint64_t min_support,
                      const NetworkTuning& tuning, const Parallel& parallel,
                      const Census& census = {}, std::uint64_t owned = UINT64_MAX);

}  // namespace lode
