#include "core/database/index/index.h"
#include "core/database/embeddings/listing.h"
#include "core/database/index/ring_systems.h"
#include "core/graph/rings.h"

namespace lode::internal {
namespace {

// The focus graphs come first, as counting starts with them.
std::vector<GraphStore> build_stores(const GraphSet& graphs, const EdgeTypes& types,
                                     const Query& query, const DatabaseTuning& tuning,
                                     const Parallel& parallel) {
  const bool needs_sides = query.classes.needs_sides();
  std::vector<GraphStore> stores;
  for (const Side side : {Side::kFocus, Side::kOthers, Side::kNeither}) {
    if (!needs_sides && side != Side::kOthers) continue;
    StoreOptions options{.narrowest = tuning.narrowest_form,
                         .least_slot_share = SlotKernel::is_usable() ? tuning.least_slot_share : 2,
                         .keeps_origins = query.embeddings > 0};
    if (needs_sides || query.holds_fragment != nullptr) {
      options.takes = [&](GraphId graph) {
        return (!needs_sides || query.classes.split->sides[graph] == side) &&
               (query.holds_fragment == nullptr || (*query.holds_fragment)[graph]);
      };
    }
    for (GraphStore& store : build_graph_stores(graphs, types, options, parallel)) {
      stores.emplace_back(std::move(store)).side = side;
    }
  }
  return stores;
}

// The support that the query's needs by class imply.
std::uint64_t least_support_of(const Query& query) {
  const ClassQuery& classes = query.classes;
  if (classes.split == nullptr) return query.min_support;
  // Edges that subsume a maximal pattern may be too rare for a low p value.
  const double log_p = query.selection == Selection::kMaximal
                           ? 0
                           : std::min(classes.most_log_p, classes.hopeless_log_p);
  const ClassCounts either = classes.split->test.fewest_holders(log_p);
  return std::max<std::uint64_t>(
      {query.min_support, classes.least_focus, std::min(either.focus, either.others)});
}

}  // namespace

DatabaseIndex index_database(const GraphSet& graphs, const Query& query,
                             const DatabaseTuning& tuning, const Parallel& parallel,
                             const CountReducer& reducer) {
  const std::optional<GraphSet> marked =
      query.whole_rings ? std::optional(with_ring_labels(graphs, parallel)) : std::nullopt;
  const GraphSet& indexed = marked ? *marked : graphs;
  DatabaseIndex index{frequent_edge_types(indexed, least_support_of(query), parallel, reducer), {}};
  index.stores = build_stores(indexed, index.types, query, tuning, parallel);
  if (marked) index.types.unmark_rings(graphs.edge_labels.size());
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
    const ClassCounts classes = query.classes.split != nullptr
                                    ? query.classes.split->count(occurrences[label])
                                    : ClassCounts{};
    if (!query.occurrences) occurrences[label].clear();
    sort_embeddings(embeddings[label], 1, 0);
    reporter.report(
        {Pattern(types, label), support, occurrences[label], true, embeddings[label], classes});
  }
}

}  // namespace lode::internal
