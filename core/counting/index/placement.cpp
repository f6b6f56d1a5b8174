#include "core/counting/index/placement.h"

#include <tuple>

#include "core/base/bits.h"

namespace lode::internal {

std::vector<PlacementStep> plan_placement(const Candidates& candidates,
                                          std::optional<VertexId> root) {
  const LinkMatrix& graph = candidates.graph();
  std::vector<PlacementStep> steps;
  std::uint32_t placed = 0;
  const auto urgency = [&](VertexId vertex) {
    const std::uint32_t links = count_bits(graph.neighbours(vertex) & placed);
    const bool is_due =
        (placed >> vertex & 1) == 0 && (placed == 0 ? root.value_or(vertex) == vertex : links > 0);
    return std::tuple(is_due, links, graph.degree(vertex) > 1,
                      graph.degree(vertex) / static_cast<double>(candidates.count(vertex)));
  };
  while (steps.size() < graph.size()) {
    VertexId next = 0;
    for (VertexId vertex = 1; vertex < graph.size(); ++vertex) {
      if (urgency(vertex) > urgency(next)) next = vertex;
    }
    PlacementStep step{next, candidates.of(next), candidates.weights(next, next).data(), {}};
    for (std::uint32_t i = 0; i < steps.size(); ++i) {
      if (graph.link(steps[i].vertex, next) == LinkMatrix::kNone) continue;
      step.links.push_back({i, candidates.weights(steps[i].vertex, next).data()});
    }
    steps.push_back(std::move(step));
    placed |= 1U << next;
  }
  return steps;
}

}  // namespace lode::internal
