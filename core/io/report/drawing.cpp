#include "core/io/report/drawing.h"
#include <algorithm>
#include <map>
#include "core/base/error.h"
#include "core/io/chemistry/chemistry.h"
#include "core/io/report/graph_layout.h"
#include "runtime/system/module.h"

namespace lode::internal {
namespace {

constexpr std::size_t kMostDrawnVertices = 300;

LabelId bond_named(std::string_view name) {
  return static_cast<LabelId>(std::ranges::find(kBondNames, name) - kBondNames.begin());
}

PlainGraph as_fragment(const GraphSet& graphs, const GraphView& graph) {
  PlainGraph fragment;
  for (const LabelId label : graph.labels) {
    const std::uint32_t number = atom_of(graphs.vertex_labels.text(label)).value_or(Atom{}).number;
    fragment.labels.push_back(number == Atom::kAnyElement ? 0 : number);
  }
  for (const Edge& edge : graph.edges) {
    fragment.edges.push_back({edge.from, edge.to, bond_named(graphs.edge_labels.text(edge.label))});
  }
  return fragment;
}

// Many patterns differ only in their labels, and share a layout.
class GraphLayouts {
 public:
  const std::vector<double>& of(const GraphView& graph) {
    std::vector<std::size_t> key{graph.labels.size()};
    for (const Edge& edge : graph.edges) key.insert(key.end(), {edge.from, edge.to});
    std::vector<double>& places = known_[key];
    if (places.empty()) {
      lay_out_(
          {{graph.labels.begin(), graph.labels.end()}, {graph.edges.begin(), graph.edges.end()}},
          places);
    }
    if (places.size() != 2 * graph.labels.size()) {
      throw OutputError("Graphviz cannot lay out a pattern; install its plug-in neato");
    }
    return places;
  }

 private:
  decltype(lode_lay_out_graph)& lay_out_ =
      module_function<decltype(lode_lay_out_graph)>("graphviz", "lode_lay_out_graph", "Graphviz");
  std::map<std::vector<std::size_t>, std::vector<double>> known_;
};

}  // namespace

bool look_like_molecules(const GraphSet& graphs) {
  bool fits = !graphs.directed && graphs.edge_labels.size() > 0;
  for (LabelId label = 0; fits && label < graphs.vertex_labels.size(); ++label) {
    fits = atom_of(graphs.vertex_labels.text(label)).has_value();
  }
  for (LabelId label = 0; fits && label < graphs.edge_labels.size(); ++label) {
    fits = bond_named(graphs.edge_labels.text(label)) < kBondNames.size();
  }
  return fits;
}

std::vector<std::vector<double>> lay_out(const GraphSet& graphs, std::span<const GraphId> chosen,
                                         const Parallel& parallel) {
  std::vector<std::vector<double>> places(chosen.size());
  const bool are_molecules = look_like_molecules(graphs);
  std::optional<GraphLayouts> layouts;
  if (!are_molecules) layouts.emplace();
  Parallel{are_molecules ? parallel.threads : 1, parallel.stop, parallel.pool}.for_each(
      chosen.size(), [&](std::size_t i) {
        const GraphView graph = graphs.graph(chosen[i]);
        if (graph.labels.empty() || graph.labels.size() > kMostDrawnVertices) return;
        places[i] =
            layouts ? layouts->of(graph) : Chemistry::get().lay_out(as_fragment(graphs, graph));
      });
  return places;
}

}  // namespace lode::internal
