#pragma once

#include <span>
#include <vector>

#include <optional>
#include "core/database/mining_context.h"

namespace lode::internal {

// Builds the rows of patterns that are given by their codes, as from a checkpoint. It keeps the
// rows of the last pattern's ancestors, so codes are cheapest in DFS order.
// MiningContext::keeps_whole_rows must be set.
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
