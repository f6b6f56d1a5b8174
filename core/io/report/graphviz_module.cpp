// The only code that includes Graphviz. No label or other text from the input is passed to it.
#include <graphviz/gvc.h>
#include <memory>
#include <mutex>
#include <string>
#include "core/io/report/graph_layout.h"

namespace lode::internal {

void lode_lay_out_graph(const PlainGraph& graph, std::vector<double>& places) {
  static std::mutex mutex;  // Graphviz is for one thread at a time.
  const std::lock_guard lock(mutex);
  static GVC_t* const context = gvContext();
  const std::unique_ptr<Agraph_t, decltype(&agclose)> drawing(
      agopen(std::string("pattern").data(), Agundirected, nullptr), agclose);
  // Points have no label, so no font is loaded.
  agattr(drawing.get(), AGNODE, std::string("shape").data(), std::string("point").data());
  agattr(drawing.get(), AGNODE, std::string("label").data(), std::string().data());
  std::vector<Agnode_t*> nodes;
  while (nodes.size() < graph.labels.size()) {
    nodes.push_back(agnode(drawing.get(), std::to_string(nodes.size()).data(), 1));
  }
  for (const Edge& edge : graph.edges) {
    agedge(drawing.get(), nodes[edge.from], nodes[edge.to], nullptr, 1);
  }
  if (gvLayout(context, drawing.get(), "neato") != 0) return;
  for (Agnode_t* const node : nodes) {
    places.insert(places.end(),
                  {ND_coord(node).x / POINTS_PER_INCH, ND_coord(node).y / POINTS_PER_INCH});
  }
  gvFreeLayout(context, drawing.get());
}

}  // namespace lode::internal
