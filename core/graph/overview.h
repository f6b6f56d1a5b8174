#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "core/graph/graph_set.h"

namespace lode::internal {

// The least, the mean and the greatest of some numbers.
struct Variation {
  std::uint64_t least = 0;
  std::uint64_t most = 0;
  std::uint64_t sum = 0;
  std::uint64_t count = 0;

  void add(std::uint64_t value);
  double mean() const {
    return count == 0 ? 0 : static_cast<double>(sum) / static_cast<double>(count);
  }
};

struct LabelCount {
  std::string_view text;
  std::uint64_t count;
};

struct Overview {
  Variation vertices;  // Of each graph.
  Variation edges;
  Variation degrees;                      // Arcs in and out together.
  std::vector<LabelCount> vertex_labels;  // Commonest first.
  std::vector<LabelCount> edge_labels;
  std::vector<LabelCount> classes;
};

// The result points into `graphs`.
Overview overview_of(const GraphSet& graphs);

}  // namespace lode::internal
