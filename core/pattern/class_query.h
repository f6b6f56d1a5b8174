#pragma once

#include <span>
#include <string>

#include "core/graph/graph_set.h"
#include "core/pattern/fisher_test.h"

namespace lode::internal {

enum class Side : std::uint8_t { kFocus, kOthers, kNeither };

// A database's graphs, parted into one class and all the others.
struct ClassSplit {
  std::string focus_name;
  std::vector<Side> sides;  // By graph.
  FisherTest test;

  ClassCounts count(std::span<const GraphId> graphs) const {
    ClassCounts counts;
    for (const GraphId graph : graphs) {
      counts.focus += sides[graph] == Side::kFocus ? 1 : 0;
      counts.others += sides[graph] == Side::kOthers ? 1 : 0;
    }
    return counts;
  }
};

// What a pattern needs by class if it or a larger one is to be reported. Like support, this can
// only fail as a pattern grows.
struct ClassNeeds {
  std::uint64_t focus = 0;
  ClassCounts either;  // For a p value: one of these two.

  bool is_empty() const { return focus == 0 && either.focus == 0; }
  bool are_met(ClassCounts holders) const {
    return holders.focus >= focus &&
           (holders.focus >= either.focus || holders.others >= either.others);
  }
};

// The part of a Query that is about classes.
struct ClassQuery {
  const ClassSplit* split = nullptr;  // Null if classes do not matter.
  std::uint64_t least_focus = 0;      // A pattern with less is not frequent.
  std::uint64_t most_others = UINT64_MAX;
  std::uint64_t least_total = 0;  // In both together.
  double most_log_p = 0;
  bool ranks_by_p = false;  // For the top K.
  // The search may skip patterns of a higher p, though it may also report some.
  double hopeless_log_p = 0;

  // Whether the search must tell the focus graphs from the others.
  bool needs_sides() const {
    return split != nullptr &&
           (split->test.graphs().total() < split->sides.size() || least_focus > 0 ||
            most_others < UINT64_MAX || most_log_p < 0 || ranks_by_p);
  }
};

}  // namespace lode::internal
