#include "core/counting/templates.h"

#include <fmt/format.h>

#include <set>

#include "core/base/error.h"
#include "core/counting/colours/shapes.h"
#include "core/graph/disjoint_sets.h"

namespace lode::internal {
namespace {

void check_template_size(std::uint64_t vertices, std::uint32_t most) {
  if (vertices >= 2 && vertices <= most) return;
  throw UsageError(
      fmt::format("trees of {} vertices are not allowed; give 2 to {}", vertices, most));
}

PlainGraph with_leaf(PlainGraph tree, VertexId parent) {
  tree.edges.push_back({parent, static_cast<VertexId>(tree.labels.size()), 0});
  tree.labels.push_back(0);
  return tree;
}

Templates grown(std::uint64_t vertices, bool is_star) {
  check_template_size(vertices, kLargestTemplate);
  PlainGraph tree{{0}, {}};
  for (VertexId last = 0; last + 1 < vertices; ++last) tree = with_leaf(tree, is_star ? 0 : last);
  return {{tree}};
}

std::vector<std::string> texts_of(const Dictionary& labels) {
  std::vector<std::string> texts;
  for (LabelId label = 0; label < labels.size(); ++label) texts.emplace_back(labels.text(label));
  return texts;
}

}  // namespace

Templates path_template(std::uint64_t vertices) { return grown(vertices, false); }
Templates star_template(std::uint64_t vertices) { return grown(vertices, true); }

Templates all_trees(std::uint64_t vertices) {
  check_template_size(vertices, kLargestOfAllTrees);
  std::vector<PlainGraph> trees{{{0}, {}}};
  Shapes shapes(false);
  for (VertexId size = 1; size < vertices; ++size) {
    // Two trees are isomorphic if they share any rooted form.
    std::set<Shapes::Id> known;
    for (const PlainGraph& smaller : std::exchange(trees, {})) {
      for (VertexId parent = 0; parent < size; ++parent) {
        PlainGraph tree = with_leaf(smaller, parent);
        if (known.contains(shapes.rooted(tree, 0))) continue;
        for (VertexId root = 0; root <= size; ++root) known.insert(shapes.rooted(tree, root));
        trees.push_back(std::move(tree));
      }
    }
  }
  return {std::move(trees)};
}

Templates template_of(const LoadedGraphs& loaded, const std::string& file) {
  const GraphSet& graphs = loaded.graphs;
  const auto refuse = [&](const std::string& message) { throw InputError(file, message); };
  if (graphs.size() != 1) refuse(fmt::format("it holds {} graphs; give one tree", graphs.size()));
  const GraphView graph = graphs.graph(0);
  const std::size_t vertices = graph.labels.size();
  if (vertices < 2 || vertices > kLargestTemplate) {
    refuse(fmt::format("the template has {} vertices; give a tree of 2 to {}", vertices,
                       kLargestTemplate));
  }
  if (loaded.self_loops + loaded.kept_loops > 0) {
    refuse("the template has a self-loop, so it is no tree; remove it");
  }
  DisjointSets pieces(vertices);
  for (const Edge& edge : graph.edges) {
    if (pieces.find(edge.from) == pieces.find(edge.to)) {
      refuse(
          fmt::format("the edge between {} and {} closes a cycle, and only trees can be counted; "
                      "remove an edge of the cycle",
                      quoted_excerpt(graphs.vertex_names.text(0, edge.from)),
                      quoted_excerpt(graphs.vertex_names.text(0, edge.to))));
    }
    pieces.join(edge.from, edge.to);
  }
  if (graph.edges.size() + 1 < vertices) {
    refuse(
        fmt::format("the template is in {} pieces, and only trees can be counted; join them, or "
                    "count each alone",
                    vertices - graph.edges.size()));
  }
  Templates templates{
      {{{graph.labels.begin(), graph.labels.end()}, {graph.edges.begin(), graph.edges.end()}}}};
  if (loaded.has_vertex_labels) templates.vertex_labels = texts_of(graphs.vertex_labels);
  if (loaded.has_edge_labels) templates.edge_labels = texts_of(graphs.edge_labels);
  return templates;
}

}  // namespace lode::internal
