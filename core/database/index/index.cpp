#include "core/database/index/index.h"
#include "core/database/embeddings/listing.h"
#include "core/database/index/ring_systems.h"

namespace lode::internal {

DatabaseIndex index_database(const GraphSet& graphs, const Query& query,
                             const DatabaseTuning& tuning, const Parallel& parallel,
                             const CountReducer& reducer) {
  DatabaseIndex index{frequent_edge_types(graphs, query.min_support, parallel, reducer), {}};
  index.stores =
      build_graph_stores(graphs, index.types,
                         {.narrowest = tuning.narrowest_form,
                          .least_slot_share = SlotKernel::is_usable() ? tuning.least_slot_share : 2,
                          .keeps_origins = query.embeddings > 0},
                         parallel);
  if (query.selection != Selection::kAll) {
    for (GraphStore& store : index.stores) mark_ring_systems(store, parallel);
  }
  return index;
}

void report_frequent_labels(const GraphSet& graphs, const EdgeTypes& types, const Query& query,
                            Reporter& reporter, const JoinLists& join) {
  std::vector<std::vector<GraphId>> occurrences = graphs_by_label(graphs);
  std::vector<Embeddings> embeddings;
  for (LabelId label = 0; label < occurrences.size(); ++label) {
    embeddings.push_back(list_embeddings(graphs, label, occurrences[label], query.embeddings));
  }
  if (join) {
    join(occurrences, 1);
    join(embeddings, 2);
  }
  for (LabelId label = 0; label < occurrences.size(); ++label) {
    const std::uint64_t support = occurrences[label].size();
    const auto subsumes = [&](TypeId type) {
      return query.allows_single_edge(types.is_loop(type)) &&
             types[type].graphs >= query.subsuming_support(support);
    };
    if (support < query.min_support || std::ranges::any_of(types.leaving(label), subsumes)) {
      continue;
    }
    std::ranges::sort(occurrences[label]);
    if (!query.occurrences) occurrences[label].clear();
    sort_embeddings(embeddings[label], 1, 0);
    reporter.report({Pattern(types, label), support, occurrences[label], true, embeddings[label]});
  }
}

}  // namespace lode::internal
