#include "core/graph/generators/planted_database.h"

#include <algorithm>
#include <unordered_set>

namespace lode::internal {
namespace {

constexpr double kCycleChance = 0.2;

VertexId vertex_count(const PlainGraph& graph) {
  return static_cast<VertexId>(graph.labels.size());
}

}  // namespace

PlantedDatabase::PlantedDatabase(const PlantedOptions& options) : options_(options) {
  Random random(options.seed);
  double total = 0;
  for (std::uint32_t i = 0; i < options.patterns; ++i) {
    patterns_.push_back(random_pattern(random));
    cumulative_weights_.push_back(total += random.exponential());
  }
}

PlainGraph PlantedDatabase::random_pattern(Random& random) const {
  const std::uint32_t edges = 1 + random.poisson(options_.mean_pattern_edges - 1);
  PlainGraph pattern{{random.below(options_.vertex_alphabet)}, {}};
  std::unordered_set<std::uint64_t> pairs;
  while (pattern.edges.size() < edges) {
    VertexId from = random.below(vertex_count(pattern));
    VertexId to = random.uniform() < kCycleChance ? random.below(vertex_count(pattern))
                                                  : vertex_count(pattern);
    if (from == to || !pairs.insert(pack_pair(std::min(from, to), std::max(from, to))).second) {
      continue;
    }
    if (to == vertex_count(pattern)) {
      pattern.labels.push_back(random.below(options_.vertex_alphabet));
    }
    if (random.below(2) == 0) std::swap(from, to);  // For those who mine it as directed.
    pattern.edges.push_back({from, to, random.below(options_.edge_alphabet)});
  }
  return pattern;
}

PlainGraph PlantedDatabase::graph(std::uint64_t index) const {
  Random random(options_.seed, index + 1);
  const std::size_t size = random.poisson(options_.mean_edges);
  PlainGraph graph;
  for (;;) {
    const double drawn = random.uniform() * cumulative_weights_.back();
    const auto place = std::ranges::lower_bound(cumulative_weights_, drawn);
    const PlainGraph& pattern =
        patterns_[static_cast<std::size_t>(place - cumulative_weights_.begin())];
    // The last pattern goes in if more than half of it fits.
    if (!graph.edges.empty() && graph.edges.size() + pattern.edges.size() / 2 >= size) return graph;
    plant(pattern, graph, random);
  }
}

void PlantedDatabase::plant(const PlainGraph& pattern, PlainGraph& graph, Random& random) const {
  const VertexId base = vertex_count(graph);
  const VertexId anchor = base == 0 ? 0 : random.below(base);
  const auto same_label =
      base == 0 ? pattern.labels.end() : std::ranges::find(pattern.labels, graph.labels[anchor]);
  const auto shared = static_cast<VertexId>(same_label - pattern.labels.begin());
  const auto place = [&](VertexId vertex) {
    return vertex == shared ? anchor : base + vertex - (vertex > shared ? 1 : 0);
  };
  for (VertexId vertex = 0; vertex < vertex_count(pattern); ++vertex) {
    if (vertex != shared) graph.labels.push_back(pattern.labels[vertex]);
  }
  for (const Edge& edge : pattern.edges) {
    graph.edges.push_back({place(edge.from), place(edge.to), edge.label});
  }
  if (base > 0 && same_label == pattern.labels.end()) {
    const VertexId other = base + random.below(vertex_count(pattern));
    graph.edges.push_back({anchor, other, random.below(options_.edge_alphabet)});
  }
}

}  // namespace lode::internal
