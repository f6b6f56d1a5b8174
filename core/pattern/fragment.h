#pragma once

#include <vector>

#include "core/pattern/pattern.h"

namespace lode::internal {

// A connected graph that a pattern must hold.
class Fragment {
 public:
  // `fragment` has one graph. Its labels are compared by their text with those of `graphs`.
  Fragment(const GraphSet& fragment, const GraphSet& graphs);

  bool is_in(const Pattern& pattern) const;

  // A code starts with its lowest type. This is the highest that a holder's code can start with.
  TypeId highest_start(const EdgeTypes& types) const;

 private:
  struct Step {
    LabelId label;
    // Those to earlier steps and to itself. The first of a later step leads to an earlier one.
    std::vector<Edge> edges;
  };

  bool extends(const Pattern& pattern, std::vector<VertexId>& images, VertexId image) const;

  std::size_t edges_;
  std::vector<Step> steps_;
};

}  // namespace lode::internal
