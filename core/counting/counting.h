#pragma once

#include "core/counting/colours/counter.h"

namespace lode::internal {

struct TemplateCounts {
  std::vector<Copies> copies;  // By template.
  RunStats run;
  ColouringCost each_colouring;  // Of the last group of trees, if any was counted by colours.
};

// Counts the copies of each template in the disjoint union of the graphs, by the query's method or
// by the one that a pilot finds cheapest. For colours, each must suit colour coding. A stop gives
// what is known so far. Throws LimitError before it counts if the tables do not fit.
TemplateCounts count_templates(const LoadedGraphs& input, const Templates& templates,
                               const CountQuery& query, CountProgress& progress,
                               const RuntimeOptions& runtime, const MakeSharing& make_sharing);

}  // namespace lode::internal
