#include "core/database/index/index.h"
#include "core/database/embeddings/listing.h"
#include "core/database/index/ring_systems.h"

namespace lode::internal {

DatabaseIndex index_database(const GraphSet& graphs, const Query& query,
                             const DatabaseTuning& tuning, const Parallel& parallel,
                             const Census& census) {
  DatabaseIndex index{frequent_edge_types(graphs, query.min_support, parallel, census), {}};
  index.shelves =
      shelve(graphs, index.types, tuning.narrowest_form, parallel, query.embeddings > 0);
  if (query.selection != Selection::kAll) {
    for (GraphStore& shelf : index.shelves) mark_ring_systems(shelf, parallel);
  }
  return index;
}

void report_label_holders(const GraphSet& graphs, const EdgeTypes& types, const Query& query,
                          Reporter& reporter, const JoinLists& join) {
  std::vector<std::vector<GraphId>> holders = graphs_by_label(graphs);
  std::vector<Embeddings> embeddings;
  for (LabelId label = 0; label < holders.size(); ++label) {
    embeddings.push_back(list_embeddings(graphs, label, holders[label], query.embeddings));
  }
  if (join) {
    join(holders);
    join(embeddings);
  }
  for (LabelId label = 0; label < holders.size(); ++label) {
    const std::uint64_t support = holders[label].size();
    const auto eclipses = [&](TypeId type) {
      return query.allows_edges() && types[type].graphs >= query.eclipsing_support(support);
    };
    if (support < query.min_support || std::ranges::any_of(types.leaving(label), eclipses)) {
      continue;
    }
    std::ranges::sort(holders[label]);
    if (!query.occurrences) holders[label].clear();
    sort_embeddings(embeddings[label], 1, 0);
    reporter.report({Pattern(types, label), support, holders[label], true, embeddings[label]});
  }
}

}  // namespace lode::internal
