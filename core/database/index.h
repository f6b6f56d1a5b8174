#pragma once

#include <vector>

#include "core/database/census.h"
#include "core/database/workbench.h"
#include "core/mining/reporter.h"

namespace lode {

// A database laid out for mining.
struct DatabaseIndex {
  EdgeTypes types;
  std::vector<Shelf> shelves;

  Workbench workbench(const Query& query, const Tuning& tuning, unsigned workers) const {
    return {types, shelves, query, tuning, {}, std::vector<Scratch>(workers)};
  }
};

DatabaseIndex index_database(const GraphSet& graphs, const Query& query, const Tuning& tuning,
                             const Parallel& parallel, const Census& census = {});

// Reports each label that enough graphs hold. The search cannot, as its graphs have lost the
// vertices without a frequent edge.
void report_label_holders(const std::vector<std::vector<GraphId>>& holders, const EdgeTypes& types,
                          const Query& query, Reporter& reporter);

}  // namespace lode
