#pragma once

#include <span>
#include <vector>

#include <optional>
#include "core/database/mining_context.h"

namespace lode::internal {

// Builds the rows of patterns that come from outside the search. It keeps those of the last one's
// ancestors, so codes are cheapest in DFS order. The context must keep every column.
class RowPath {
 public:
  // The rows are on `arena`, with every extension that the code allows.
  Branch branch_of(const MiningContext& context, Worker& worker, std::span<const CodeEdge> code,
                   Arena& arena);

 private:
  struct Step {
    Arena::Mark mark;
    std::span<Segment> segments;
  };

  std::span<Segment> descend(const MiningContext& context, Worker& worker, const CodeEdge& edge,
                             Arena& arena);

  std::optional<Pattern> pattern_;
  std::vector<Step> steps_;  // One for the first vertex, and one for each edge.
  Arena arena_;
};

}  // namespace lode::internal
