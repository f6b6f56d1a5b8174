#pragma once

#include <vector>

#include "core/database/index/label_counts.h"
#include "core/database/mining_context.h"
#include "core/mining/reporter.h"

namespace lode::internal {

// A database laid out for mining.
struct DatabaseIndex {
  EdgeTypes types;
  std::vector<GraphStore> stores;

  MiningContext context(const Query& query, const DatabaseTuning& tuning,
                        const RuntimeOptions& runtime) const {
    return {types,
            stores,
            query,
            tuning,
            {},
            std::vector<Scratch>(runtime.threads),
            query.selection != Selection::kAll,
            runtime};
  }
};

DatabaseIndex index_database(const GraphSet& graphs, const Query& query,
                             const DatabaseTuning& tuning, const Parallel& parallel,
                             const CountReducer& reducer = {});

// Reports the frequent single vertices. The search cannot, because its graphs lack the vertices
// without a frequent edge. On a cluster, `join` merges the lists of all ranks, in
// which a graph's position starts each record of `width` numbers.
using JoinLists = std::function<void(std::vector<std::vector<std::uint32_t>>&, std::size_t width)>;
void report_frequent_labels(const GraphSet& graphs, const EdgeTypes& types, const Query& query,
                            Reporter& reporter, const JoinLists& join = {});

}  // namespace lode::internal
