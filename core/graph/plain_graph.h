#pragma once

#include <vector>

#include "core/graph/graph_set.h"

namespace lode::internal {

// A graph by itself, with numbers for labels.
struct PlainGraph {
  std::vector<LabelId> labels;
  std::vector<Edge> edges;
};

}  // namespace lode::internal
