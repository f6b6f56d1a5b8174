#pragma once

#include <cstdint>
#include <vector>

#include "core/base/random.h"
#include "core/graph/plain_graph.h"

namespace lode::internal {

struct PlantedOptions {
  std::uint32_t mean_edges = 20;
  std::uint32_t patterns = 200;
  std::uint32_t mean_pattern_edges = 6;
  std::uint32_t vertex_alphabet = 1000;
  std::uint32_t edge_alphabet = 50;
  std::uint64_t seed = 1;
};

// A synthetic database in the manner of Kuramochi and Karypis. A pool of random connected patterns
// gets exponentially distributed weights. Each graph draws a Poisson size, and is filled with whole
// patterns from the pool, each joined to the rest at a shared vertex or else by one random edge.
class PlantedDatabase {
 public:
  explicit PlantedDatabase(const PlantedOptions& options);

  const std::vector<PlainGraph>& patterns() const { return patterns_; }
  // Depends on the options and the index alone, so graphs can be made in any order.
  PlainGraph graph(std::uint64_t index) const;

 private:
  PlainGraph random_pattern(Random& random) const;
  void plant(const PlainGraph& pattern, PlainGraph& graph, Random& random) const;

  PlantedOptions options_;
  std::vector<PlainGraph> patterns_;
  std::vector<double> cumulative_weights_;
};

}  // namespace lode::internal
