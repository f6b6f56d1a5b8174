#include "core/graph/overview.h"

#include <algorithm>
#include <functional>
#include <tuple>

namespace lode::internal {
namespace {

template <class Items, class LabelOf>
std::vector<LabelCount> count_labels(const Dictionary& labels, const Items& items,
                                     LabelOf label_of) {
  std::vector<LabelCount> counts;
  for (LabelId label = 0; label < labels.size(); ++label) counts.push_back({labels.text(label), 0});
  for (const auto& item : items) ++counts[std::invoke(label_of, item)].count;
  std::erase_if(counts, [](const LabelCount& label) { return label.count == 0; });
  std::ranges::sort(counts, {},
                    [](const LabelCount& label) { return std::tuple(~label.count, label.text); });
  return counts;
}

}  // namespace

void Variation::add(std::uint64_t value) {
  least = count == 0 ? value : std::min(least, value);
  most = std::max(most, value);
  sum += value;
  ++count;
}

Overview overview_of(const GraphSet& graphs) {
  Overview overview;
  std::vector<std::uint32_t> degrees;
  for (GraphId id = 0; id < graphs.size(); ++id) {
    const GraphView graph = graphs.graph(id);
    overview.vertices.add(graph.labels.size());
    overview.edges.add(graph.edges.size());
    degrees.assign(graph.labels.size(), 0);
    for (const Edge& edge : graph.edges) {
      ++degrees[edge.from];
      ++degrees[edge.to];
    }
    for (const std::uint32_t degree : degrees) overview.degrees.add(degree);
  }
  overview.vertex_labels = count_labels(graphs.vertex_labels, graphs.labels, std::identity());
  overview.edge_labels = count_labels(graphs.edge_labels, graphs.edges, &Edge::label);
  std::vector<std::uint32_t> classes = graphs.class_of;
  std::erase(classes, kNoClass);
  overview.classes = count_labels(graphs.classes, classes, std::identity());
  return overview;
}

}  // namespace lode::internal
