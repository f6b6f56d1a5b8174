#include "core/api/src/data/read.h"
#include "core/io/report/drawing.h"
#include "lode/tools.h"

std::vector<std::array<double, 2>> lode::lay_out(const Graph& graph) {
  return internal::with_public_errors([&] {
    const internal::GraphId only = 0;
    const std::vector<double> places = internal::lay_out(
        internal::copy_graphs({.graphs = {&graph, 1}}, {}, {}).graphs, {&only, 1}, {})[0];
    std::vector<std::array<double, 2>> points;
    for (std::size_t i = 0; i < places.size(); i += 2) points.push_back({places[i], places[i + 1]});
    return points;
  });
}
