#include "core/mining/top.h"
#include <algorithm>

namespace lode::internal {

// A depth-first search from support 1 could get lost in rare patterns before it has met K of them.
// So the first attempt has a high threshold, and each further one halves it. Within an attempt, the
// threshold rises to the K-th highest support found so far.
Query query_for_top(Query query, std::uint64_t k, std::uint64_t highest, const CountingRun& run) {
  // Which patterns are maximal depends on the threshold, so for those it must stay as given.
  const bool keeps_threshold = query.selection == Selection::kMaximal;
  Query attempt = query;
  attempt.occurrences = false;
  attempt.embeddings = 0;
  if (!keeps_threshold) attempt.min_support = highest;
  for (;;) {
    attempt.min_support = std::max(query.min_support, attempt.min_support / 2);
    TopSupports top(k);
    Progress progress;
    progress.top = &top;
    const std::uint64_t least = run(attempt, progress);
    if (least == 0 && attempt.min_support > query.min_support) continue;
    (keeps_threshold ? query.reported_support : query.min_support) =
        std::max(least, query.min_support);
    return query;
  }
}

}  // namespace lode::internal
