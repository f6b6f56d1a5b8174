#include "core/database/index.h"

namespace lode {

DatabaseIndex index_database(const GraphSet& graphs, const Query& query, const Tuning& tuning,
                             const Parallel& parallel, const Census& census) {
  DatabaseIndex index{frequent_edge_types(graphs, query.min_support, parallel, census), {}};
  index.shelves = shelve(graphs, index.types, tuning.narrowest_form, parallel);
  return index;
}

void report_label_holders(const std::vector<std::vector<GraphId>>& holders, const EdgeTypes& types,
                          const Query& query, Reporter& reporter) {
  for (LabelId label = 0; label < holders.size(); ++label) {
    if (holders[label].size() < query.min_support) continue;
    const std::span<const GraphId> occurrences = holders[label];
    reporter.report({Pattern(types, label), occurrences.size(),
                     query.occurrences ? occurrences : std::span<const GraphId>()});
  }
}

}  // namespace lode
