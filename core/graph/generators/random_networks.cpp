#include "core/graph/generators/random_networks.h"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <numeric>

#include "core/base/error.h"
#include "core/base/random.h"
#include "runtime/system/option_name.h"

namespace lode::internal {
namespace {

using Pairs = std::vector<std::uint64_t>;  // By pack_pair(), the lower vertex first, ascending.

constexpr std::uint64_t kDrawsBetweenChecks = 1 << 20;

std::uint64_t possible_pairs(const NetworkOptions& options) {
  return std::uint64_t{options.vertices} * (options.vertices - 1) / 2;
}

void check_edges(const NetworkOptions& options, std::uint64_t most) {
  if (options.edges <= most) return;
  throw UsageError(
      fmt::format("this model fits at most {} edges among {} vertices; lower {} or raise {}", most,
                  options.vertices, option_name("edges"), option_name("vertices")));
}

template <class DrawVertex>
Pairs distinct_pairs(std::uint64_t count, const DrawVertex& draw, const Parallel& parallel) {
  Pairs pairs;
  pairs.reserve(count);
  while (pairs.size() < count) {
    const auto known = static_cast<std::ptrdiff_t>(pairs.size());
    while (pairs.size() < count) {
      if (pairs.size() % kDrawsBetweenChecks == 0) parallel.check_stop();
      const VertexId a = draw();
      const VertexId b = draw();
      if (a != b) pairs.push_back(pack_pair(std::min(a, b), std::max(a, b)));
    }
    std::sort(pairs.begin() + known, pairs.end());
    parallel.check_stop();
    std::inplace_merge(pairs.begin(), pairs.begin() + known, pairs.end());
    pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  }
  return pairs;
}

Pairs all_pairs_but(const Pairs& missing, VertexId vertices) {
  Pairs pairs;
  auto next = missing.begin();
  for (VertexId a = 0; a < vertices; ++a) {
    for (VertexId b = a + 1; b < vertices; ++b) {
      if (next != missing.end() && *next == pack_pair(a, b)) {
        ++next;
      } else {
        pairs.push_back(pack_pair(a, b));
      }
    }
  }
  return pairs;
}

PlainGraph with_labels(const Pairs& pairs, const NetworkOptions& options) {
  Random random(options.seed, 1);
  PlainGraph graph;
  graph.labels.resize(options.vertices);
  for (LabelId& label : graph.labels) label = random.below(options.vertex_alphabet);
  graph.edges.reserve(pairs.size());
  for (const std::uint64_t pair : pairs) {
    Edge& edge = graph.edges.emplace_back(Edge{static_cast<VertexId>(pair >> 32),
                                               static_cast<VertexId>(pair),
                                               random.below(options.edge_alphabet)});
    if (random.below(2) == 0) std::swap(edge.from, edge.to);
  }
  return graph;
}

struct Point {
  std::uint64_t cell;
  double x;
  double y;
};

double squared_distance_round_the_sides(const Point& a, const Point& b) {
  const double dx = std::min(std::abs(a.x - b.x), 1 - std::abs(a.x - b.x));
  const double dy = std::min(std::abs(a.y - b.y), 1 - std::abs(a.y - b.y));
  return dx * dx + dy * dy;
}

}  // namespace

PlainGraph uniform_network(const NetworkOptions& options, const Parallel& parallel) {
  const std::uint64_t possible = possible_pairs(options);
  check_edges(options, possible);
  Random random(options.seed);
  const auto draw = [&] { return random.below(options.vertices); };
  // In a dense graph most draws would be repeats, so the missing edges are drawn instead.
  if (options.edges <= possible / 2) {
    return with_labels(distinct_pairs(options.edges, draw, parallel), options);
  }
  return with_labels(
      all_pairs_but(distinct_pairs(possible - options.edges, draw, parallel), options.vertices),
      options);
}

PlainGraph power_law_network(const NetworkOptions& options, const Parallel& parallel) {
  check_edges(options, possible_pairs(options) / 4);
  Random random(options.seed);
  // Vertex i weighs (i + 1) to the power -1 / (exponent - 1); this inverts the weights' integral.
  const double power = 1 - 1 / (options.exponent - 1);
  const double total = std::pow(options.vertices + 1.0, power) - 1;
  const auto draw = [&] {
    const double place = std::pow(1 + random.uniform() * total, 1 / power) - 1;
    return std::min(static_cast<VertexId>(place), options.vertices - 1);
  };
  return with_labels(distinct_pairs(options.edges, draw, parallel), options);
}

PlainGraph geometric_network(const NetworkOptions& options, const Parallel& parallel) {
  check_edges(options, possible_pairs(options) / 4);
  const double squared_radius = static_cast<double>(options.edges) /
                                static_cast<double>(possible_pairs(options)) / std::numbers::pi;
  // Cells are at least a radius wide, and at least three to a side, so nine hold all neighbours.
  const auto side = static_cast<std::uint64_t>(
      std::max(3.0, std::min(1 / std::sqrt(squared_radius), std::sqrt(options.vertices))));
  const auto line_of = [&](double position) {
    return std::min(static_cast<std::uint64_t>(position * static_cast<double>(side)), side - 1);
  };
  Random random(options.seed);
  std::vector<Point> points(options.vertices);
  for (Point& point : points) {
    point.x = random.uniform();
    point.y = random.uniform();
    point.cell = line_of(point.y) * side + line_of(point.x);
  }
  std::ranges::stable_sort(points, {}, &Point::cell);
  std::vector<VertexId> cell_ends(side * side + 1);
  for (const Point& point : points) ++cell_ends[point.cell + 1];
  std::partial_sum(cell_ends.begin(), cell_ends.end(), cell_ends.begin());

  Pairs pairs;
  for (VertexId a = 0; a < options.vertices; ++a) {
    parallel.check_stop();
    const auto first = static_cast<std::ptrdiff_t>(pairs.size());
    for (std::uint64_t i = 0; i < 9; ++i) {
      const std::uint64_t cell = (points[a].cell / side + side + i / 3 - 1) % side * side +
                                 (points[a].cell + side + i % 3 - 1) % side;
      for (VertexId b = std::max(cell_ends[cell], a + 1); b < cell_ends[cell + 1]; ++b) {
        if (squared_distance_round_the_sides(points[a], points[b]) <= squared_radius) {
          pairs.push_back(pack_pair(a, b));
        }
      }
    }
    std::sort(pairs.begin() + first, pairs.end());
  }
  return with_labels(pairs, options);
}

}  // namespace lode::internal
