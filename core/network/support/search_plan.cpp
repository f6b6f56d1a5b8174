#include "core/network/support/search_plan.h"

#include <algorithm>

namespace lode::internal {

SearchPlan::SearchPlan(const Problem& problem) : vertices(problem.pattern.vertex_count()) {
  const Pattern& pattern = problem.pattern;
  std::vector<std::uint32_t> link_of(std::size_t{2} * pattern.edge_count());
  links.reserve(link_of.size());
  label_classes.reserve(vertices.size());
  inner.reserve(vertices.size());
  leaves.reserve(vertices.size());
  for (VertexId id = 0; id < vertices.size(); ++id) {
    Vertex& vertex = vertices[id];
    vertex.domain = problem.domains[problem.orbit_of[id]];
    vertex.first_link = static_cast<std::uint32_t>(links.size());
    for (std::uint32_t i = pattern.first_half_edge(id); i != Pattern::kEnd;
         i = pattern.half_edge(i).next) {
      if (pattern.half_edge(i).to == id) continue;
      link_of[i] = static_cast<std::uint32_t>(links.size());
      links.push_back({pattern.half_edge(i).to, Pattern::opposite(i),
                       &problem.network.relations[pattern.half_edge(i).type]});
    }
    vertex.end_link = static_cast<std::uint32_t>(links.size());
    (vertex.end_link - vertex.first_link == 1 ? leaves : inner).push_back(id);

    const auto same_label =
        std::ranges::find_if(label_classes, [&](const std::vector<VertexId>& others) {
          return pattern.label(others[0]) == pattern.label(id);
        });
    vertex.label_class = static_cast<std::uint32_t>(same_label - label_classes.begin());
    std::vector<VertexId>& rivals =
        same_label == label_classes.end() ? label_classes.emplace_back() : *same_label;
    const auto twin = std::find_if(rivals.rbegin(), rivals.rend(), [&](VertexId other) {
      return problem.orbit_of[other] == problem.orbit_of[id] && pattern.are_twins(other, id);
    });
    if (twin != rivals.rend()) {
      vertex.twin_before = *twin;
      vertices[*twin].twin_after = id;
    }
    rivals.push_back(id);
  }
  for (Link& link : links) link.back = link_of[link.back];
}

}  // namespace lode::internal
