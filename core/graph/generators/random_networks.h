#pragma once

#include <cstdint>

#include "core/base/parallel.h"
#include "core/graph/plain_graph.h"

namespace lode::internal {

// Labels are drawn uniformly. Each edge points either way with equal chance, for those who mine it
// as directed.
struct NetworkOptions {
  VertexId vertices = 10'000;
  std::uint64_t edges = 40'000;
  std::uint32_t vertex_alphabet = 10;
  std::uint32_t edge_alphabet = 1;
  double exponent = 2.5;
  std::uint64_t seed = 1;
};

// These throw UsageError if the edges do not fit, and Stopped when `parallel` is asked to stop.

// Each simple graph with exactly so many edges is equally likely.
PlainGraph uniform_network(const NetworkOptions& options, const Parallel& parallel);
// Exactly so many edges, between vertices drawn by Chung and Lu's weights, so that the share of
// vertices with degree k falls as k to the minus `exponent`.
PlainGraph power_law_network(const NetworkOptions& options, const Parallel& parallel);
// Random points on a square whose sides wrap round, joined within the distance that gives about so
// many edges. Vertices are numbered by position.
PlainGraph geometric_network(const NetworkOptions& options, const Parallel& parallel);

}  // namespace lode::internal
