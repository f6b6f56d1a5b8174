#include "core/counting/templates.h"

#include <fmt/format.h>

#include <set>

#include "core/base/error.h"
#include "core/counting/colours/shapes.h"
#include "core/graph/disjoint_sets.h"
#include "runtime/system/option_name.h"

namespace lode::internal {
namespace {

void check_template_size(std::uint64_t vertices, std::uint32_t fewest, std::uint32_t most) {
  if (vertices >= fewest && vertices <= most) return;
  throw UsageError(
      fmt::format("a size of {} is not allowed; give {} to {} vertices", vertices, fewest, most));
}

PlainGraph with_leaf(PlainGraph tree, VertexId parent) {
  tree.edges.push_back({parent, static_cast<VertexId>(tree.labels.size()), 0});
  tree.labels.push_back(0);
  return tree;
}

Templates grown(std::uint64_t vertices, bool is_star) {
  check_template_size(vertices, 2, kLargestTemplate);
  PlainGraph tree{{0}, {}};
  for (VertexId last = 0; last + 1 < vertices; ++last) tree = with_leaf(tree, is_star ? 0 : last);
  return {{tree}};
}

std::vector<std::string> texts_of(const Dictionary& labels) {
  std::vector<std::string> texts;
  for (LabelId label = 0; label < labels.size(); ++label) texts.emplace_back(labels.text(label));
  return texts;
}

// Empty if it can be counted.
std::string fault_of(const GraphView& graph) {
  const std::size_t vertices = graph.labels.size();
  if (vertices == 0 || vertices > kLargestTemplate) {
    return fmt::format("has {} vertices; give at least 1 and at most {}", vertices,
                       kLargestTemplate);
  }
  DisjointSets sets(vertices);
  std::size_t pieces = vertices;
  for (const Edge& edge : graph.edges) {
    pieces -= sets.find(edge.from) == sets.find(edge.to) ? 0 : 1;
    sets.join(edge.from, edge.to);
  }
  if (pieces == 1) return {};
  return fmt::format("is in {} pieces; join them, or count each alone", pieces);
}

}  // namespace

std::vector<LabelId> wanted_labels(const Dictionary& labels,
                                   const std::vector<std::string>& wanted) {
  std::vector<LabelId> numbers(labels.size(), wanted.empty() ? 0 : kUnwantedLabel);
  for (LabelId i = 0; i < wanted.size(); ++i) {
    if (const std::optional<LabelId> label = labels.find(wanted[i])) numbers[*label] = i;
  }
  return numbers;
}

Templates path_template(std::uint64_t vertices) { return grown(vertices, false); }
Templates star_template(std::uint64_t vertices) { return grown(vertices, true); }

Templates cycle_template(std::uint64_t vertices) {
  check_template_size(vertices, 3, kLargestTemplate);
  Templates cycle = path_template(vertices);
  cycle.graphs[0].edges.push_back({cycle.vertices() - 1, 0, 0});
  return cycle;
}

Templates clique_template(std::uint64_t vertices) {
  Templates clique = star_template(vertices);
  for (VertexId from = 1; from < vertices; ++from) {
    for (VertexId to = from + 1; to < vertices; ++to) {
      clique.graphs[0].edges.push_back({from, to, 0});
    }
  }
  return clique;
}

Templates all_trees(std::uint64_t vertices) {
  check_template_size(vertices, 2, kLargestOfAllTrees);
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

Templates templates_of(const LoadedGraphs& loaded, const std::string& file) {
  const GraphSet& graphs = loaded.graphs;
  if (graphs.size() == 0) throw InputError(file, "it holds no graph; give at least one template");
  if (loaded.self_loops > 0) {
    throw InputError(file,
                     "a template has a self-loop, which would be dropped; remove it, or give " +
                         option_name("self_loops", "keep"));
  }
  Templates templates;
  for (GraphId id = 0; id < graphs.size(); ++id) {
    const GraphView graph = graphs.graph(id);
    if (const std::string fault = fault_of(graph); !fault.empty()) {
      const std::string name = graphs.size() == 1 ? "" : quoted_excerpt(graphs.name(id)) + " ";
      throw InputError(file, fmt::format("the template {}{}", name, fault));
    }
    templates.graphs.push_back(
        {{graph.labels.begin(), graph.labels.end()}, {graph.edges.begin(), graph.edges.end()}});
  }
  if (loaded.has_vertex_labels) templates.vertex_labels = texts_of(graphs.vertex_labels);
  if (loaded.has_edge_labels) templates.edge_labels = texts_of(graphs.edge_labels);
  return templates;
}

}  // namespace lode::internal
