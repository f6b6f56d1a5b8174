#pragma once

#include <vector>

#include "core/base/parallel.h"
#include "core/network/relation.h"
#include "core/network/tuning.h"
#include "core/network/twin_classes.h"
#include "core/pattern/edge_types.h"

namespace lode {

// A network laid out for mining: the disjoint union of an input's graphs, as one relation for each
// edge type that has enough edges to be frequent.
struct Network {
  std::vector<Member> members;  // By label: how many vertices have it.
  EdgeTypes types;
  std::vector<Relation> relations;  // By type.
  std::vector<TwinClasses> twins;   // By label.

  // The minimum-image support of a single edge. It counts vertices, not edges.
  std::uint64_t support(TypeId type) const {
    return std::min(relations[type].sources(), relations[types[type].reverse].sources());
  }
};

Network index_network(const GraphSet& graphs, std::uint64_t min_support,
                      const NetworkTuning& tuning, const Parallel& parallel);

}  // namespace lode
