#include "tests/support/oracle.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <set>
#include <unordered_map>
#include <utility>

namespace lode::internal::test {
namespace {

using Order = std::vector<std::uint32_t>;

std::string spell_edges(const TestGraph& graph, bool directed, const Order& order) {
  Order place(order.size());
  for (std::uint32_t i = 0; i < order.size(); ++i) place[order[i]] = i;
  std::vector<std::string> edges;
  for (const TestEdge& edge : graph.edges) {
    std::uint32_t from = place[edge.from];
    std::uint32_t to = place[edge.to];
    if (!directed && from > to) std::swap(from, to);
    edges.push_back(std::to_string(from) + ">" + std::to_string(to) + ":" + edge.label + " ");
  }
  std::sort(edges.begin(), edges.end());
  std::string text;
  for (const std::string& edge : edges) text += edge;
  return text;
}

// Hashes of each vertex's surroundings. Isomorphisms keep them, so only vertices of one colour
// need to be permuted.
std::vector<std::size_t> colours_of(const TestGraph& graph, bool directed) {
  const std::hash<std::string> hash;
  std::vector<std::size_t> colours;
  for (const std::string& label : graph.labels) colours.push_back(hash(label));
  for (std::uint32_t round = 0; round < graph.size() / 2; ++round) {
    std::vector<std::size_t> next = colours;
    for (const TestEdge& edge : graph.edges) {
      next[edge.from] += mix_bits(colours[edge.to] + 3 * hash(edge.label));
      next[edge.to] += mix_bits(colours[edge.from] + 3 * hash(edge.label) + (directed ? 1 : 0));
    }
    colours = next;
  }
  return colours;
}

// A connected set of edges as a graph of its own, and the host's vertex for each of its vertices.
struct Subgraph {
  TestGraph graph;
  Order images;
};

Subgraph subgraph_of(const TestGraph& host, const Order& edges) {
  Subgraph result;
  const auto vertex_for = [&](std::uint32_t image) {
    const auto known = std::find(result.images.begin(), result.images.end(), image);
    if (known != result.images.end()) {
      return static_cast<std::uint32_t>(known - result.images.begin());
    }
    result.images.push_back(image);
    result.graph.labels.push_back(host.labels[image]);
    return result.graph.size() - 1;
  };
  for (const std::uint32_t index : edges) {
    const TestEdge& edge = host.edges[index];
    result.graph.edges.push_back({vertex_for(edge.from), vertex_for(edge.to), edge.label});
  }
  return result;
}

bool has_shape(const TestGraph& connected, Shape shape) {
  Order degrees(connected.size());
  for (const TestEdge& edge : connected.edges) {
    ++degrees[edge.from];
    ++degrees[edge.to];
  }
  return shape == Shape::kGraphs || (connected.edges.size() < connected.size() &&
                                     (shape == Shape::kTrees || std::ranges::max(degrees) <= 2));
}

// Within the upper bounds and the shape.
void for_each_subgraph(const TestGraph& host, const Query& query,
                       const std::function<void(const Subgraph&)>& visit) {
  for (std::uint32_t vertex = 0; vertex < host.size(); ++vertex) {
    visit({{{host.labels[vertex]}, {}}, {vertex}});
  }
  std::vector<Order> incident(host.size());
  std::set<Order> level;
  for (std::uint32_t i = 0; i < host.edges.size(); ++i) {
    incident[host.edges[i].from].push_back(i);
    incident[host.edges[i].to].push_back(i);
    level.insert({i});
  }
  for (std::uint32_t size = 1; size <= query.max_edges && !level.empty(); ++size) {
    std::set<Order> next;
    for (const Order& edges : level) {
      const Subgraph subgraph = subgraph_of(host, edges);
      if (subgraph.graph.size() > query.max_vertices || !has_shape(subgraph.graph, query.shape)) {
        continue;
      }
      visit(subgraph);
      for (std::size_t i = 0; i < subgraph.images.size() && size < query.max_edges; ++i) {
        for (const std::uint32_t edge : incident[subgraph.images[i]]) {
          if (std::binary_search(edges.begin(), edges.end(), edge)) continue;
          Order larger = edges;
          larger.insert(std::lower_bound(larger.begin(), larger.end(), edge), edge);
          next.insert(larger);
        }
      }
    }
    level = std::move(next);
  }
}

// A graph's canonical name, and every order of its vertices that spells it.
struct Canonical {
  std::string name;
  std::vector<Order> orders;
};

Canonical try_all_orders(const TestGraph& graph, bool directed) {
  const std::vector<std::size_t> colours = colours_of(graph, directed);
  std::map<std::pair<std::string, std::size_t>, Order> classes;
  for (std::uint32_t i = 0; i < graph.size(); ++i) {
    classes[{graph.labels[i], colours[i]}].push_back(i);
  }
  Canonical best;
  for (bool more = true; more;) {
    Order order;
    for (const auto& [key, members] : classes) {
      order.insert(order.end(), members.begin(), members.end());
    }
    std::string name;
    for (const std::uint32_t vertex : order) name += graph.labels[vertex] + " ";
    name += "| " + spell_edges(graph, directed, order);
    if (best.orders.empty() || name < best.name) best = {name, {}};
    if (name == best.name) best.orders.push_back(order);
    more = std::any_of(classes.begin(), classes.end(), [](auto& entry) {
      return std::next_permutation(entry.second.begin(), entry.second.end());
    });
  }
  return best;
}

// The same small graphs come up again and again.
const Canonical& canonical_form(const TestGraph& graph, bool directed) {
  static std::unordered_map<std::string, Canonical> known;
  std::string key = directed ? "directed " : "";
  for (const std::string& label : graph.labels) key.append(label).push_back(' ');
  for (const TestEdge& edge : graph.edges) {
    key.append({'|', static_cast<char>(edge.from), static_cast<char>(edge.to)}).append(edge.label);
  }
  Canonical& form = known[key];
  if (form.orders.empty()) form = try_all_orders(graph, directed);
  return form;
}

using Examples = std::map<std::string, TestGraph>;

// By the definitions: each frequent pattern is compared with all of its sub-patterns.
Answers select(Answers answers, const Examples& examples, bool directed, const Query& query) {
  std::erase_if(answers,
                [&](const auto& entry) { return entry.second.support < query.min_support; });
  std::set<std::string> unwanted;
  for (const auto& entry : answers) {
    const TestGraph& larger = examples.at(entry.first);
    if (larger.edges.size() < query.min_edges) unwanted.insert(entry.first);
    if (query.selection == Selection::kAll) continue;
    for_each_subgraph(larger, {}, [&](const Subgraph& smaller) {
      const std::string name = canonical_name(smaller.graph, directed);
      if (name != entry.first && (query.selection == Selection::kMaximal ||
                                  answers.at(name).support == entry.second.support)) {
        unwanted.insert(name);
      }
    });
  }
  for (const std::string& name : unwanted) answers.erase(name);
  return answers;
}

}  // namespace

std::string canonical_name(const TestGraph& graph, bool directed) {
  return canonical_form(graph, directed).name;
}

Answers database_oracle(const TestGraphs& graphs, bool directed, const Query& query) {
  Answers answers;
  Examples examples;
  for (GraphId id = 0; id < graphs.size(); ++id) {
    for_each_subgraph(graphs[id], query, [&](const Subgraph& subgraph) {
      const std::string& name =
          examples.try_emplace(canonical_name(subgraph.graph, directed), subgraph.graph)
              .first->first;
      std::vector<GraphId>& occurrences = answers[name].graphs;
      if (occurrences.empty() || occurrences.back() != id) occurrences.push_back(id);
    });
  }
  for (auto& [name, answer] : answers) {
    answer.support = answer.graphs.size();
    if (!query.occurrences) answer.graphs.clear();
  }
  return select(std::move(answers), examples, directed, query);
}

Answers network_oracle(const TestGraphs& graphs, bool directed, const Query& query) {
  // For each pattern, and each of its vertices in canonical order: the images, with their graphs.
  std::map<std::string, std::vector<std::set<std::pair<GraphId, std::uint32_t>>>> images;
  Examples examples;
  for (GraphId id = 0; id < graphs.size(); ++id) {
    for_each_subgraph(graphs[id], query, [&](const Subgraph& subgraph) {
      const Canonical& form = canonical_form(subgraph.graph, directed);
      examples.try_emplace(form.name, subgraph.graph);
      auto& of_pattern = images[form.name];
      of_pattern.resize(subgraph.graph.size());
      for (const Order& order : form.orders) {
        for (std::size_t i = 0; i < order.size(); ++i) {
          of_pattern[i].emplace(id, subgraph.images[order[i]]);
        }
      }
    });
  }
  Answers answers;
  for (const auto& [name, of_pattern] : images) {
    std::size_t support = SIZE_MAX;
    for (const auto& of_vertex : of_pattern) support = std::min(support, of_vertex.size());
    answers[name].support = support;
  }
  return select(std::move(answers), examples, directed, query);
}

Answers top_of(Answers answers, std::size_t k) {
  std::multiset<std::uint64_t, std::greater<>> supports;
  for (const auto& [name, answer] : answers) supports.insert(answer.support);
  std::erase_if(answers, [&](const auto& entry) {
    return static_cast<std::size_t>(
               std::distance(supports.begin(), supports.lower_bound(entry.second.support))) >= k;
  });
  return answers;
}

std::set<Order> embeddings_oracle(const TestGraph& pattern, const TestGraph& graph, bool directed) {
  std::set<Order> maps{{}};
  const auto is_kept = [&](const Order& map, const TestEdge& edge) {
    const auto has = [&](std::uint32_t from, std::uint32_t to) {
      return std::ranges::count(graph.edges, TestEdge{map[from], map[to], edge.label}) > 0;
    };
    return std::max(edge.from, edge.to) + 1 != map.size() || has(edge.from, edge.to) ||
           (!directed && has(edge.to, edge.from));
  };
  for (const std::string& label : pattern.labels) {
    for (const Order& shorter : std::exchange(maps, {})) {
      for (std::uint32_t image = 0; image < graph.size(); ++image) {
        if (graph.labels[image] != label || std::ranges::count(shorter, image) > 0) continue;
        Order map = shorter;
        map.push_back(image);
        if (std::ranges::all_of(pattern.edges,
                                [&](const TestEdge& edge) { return is_kept(map, edge); })) {
          maps.insert(map);
        }
      }
    }
  }
  return maps;
}

bool are_right_embeddings(const std::vector<std::uint32_t>& listed, const TestGraph& pattern,
                          const TestGraphs& graphs, bool directed, std::size_t most) {
  auto next = listed.begin();
  for (GraphId id = 0; id < graphs.size(); ++id) {
    std::set<Order> unseen = embeddings_oracle(pattern, graphs[id], directed);
    for (std::size_t left = std::min(most, unseen.size()); left > 0;
         --left, next += pattern.size() + 1) {
      if (next == listed.end() || *next != id ||
          unseen.erase({next + 1, next + 1 + pattern.size()}) == 0) {
        return false;
      }
    }
  }
  return next == listed.end();
}

}  // namespace lode::internal::test
