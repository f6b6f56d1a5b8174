#include "core/pattern/minimality.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "core/database/index/label_counts.h"
#include "tests/support/test_graph.h"

namespace lode::internal::test {
namespace {

using Code = std::vector<CodeEdge>;

// gSpan's order on codes of one graph, straight from its definition.
bool code_is_less(const Code& a, const Code& b) {
  const auto key = [](const CodeEdge& edge) {
    return std::tuple(edge.forward(), edge.forward() ? ~edge.from : edge.to, edge.type);
  };
  return std::ranges::lexicographical_compare(a, b, {}, key, key);
}

// Lists the code of every depth-first walk of a connected graph.
class Walks {
 public:
  Walks(const GraphView& graph, const EdgeTypes& types) : graph_(graph), types_(types) {
    for (VertexId root = 0; root < graph.labels.size(); ++root) walk({root}, {0}, {});
  }

  std::vector<Code> codes;

 private:
  std::vector<TypeId> types_between(VertexId from, VertexId to) const {
    std::vector<TypeId> found;
    for (const Edge& edge : graph_.edges) {
      if (edge.from == from && edge.to == to) found.push_back(types_.find(graph_, edge));
      if (edge.from == to && edge.to == from) {
        found.push_back(types_[types_.find(graph_, edge)].reverse);
      }
    }
    std::ranges::sort(found);
    return found;
  }

  void walk(const std::vector<VertexId>& visited, std::vector<VertexId> path, const Code& code) {
    if (visited.size() == graph_.labels.size()) codes.push_back(code);
    for (bool moved = false; !moved && !path.empty(); path.pop_back()) {
      for (VertexId next = 0; next < graph_.labels.size(); ++next) {
        if (std::ranges::count(visited, next) != 0) continue;
        for (const TypeId type : types_between(visited[path.back()], next)) {
          moved = true;
          step(visited, path, code, next, type);
        }
      }
    }
  }

  void step(std::vector<VertexId> visited, std::vector<VertexId> path, Code code, VertexId next,
            TypeId type) {
    const auto number = static_cast<VertexId>(visited.size());
    code.push_back({path.back(), number, type});
    for (const VertexId older : path) {
      for (const TypeId back : types_between(next, visited[older])) {
        if (older != path.back() || back != types_[type].reverse) {
          code.push_back({number, older, back});
        }
      }
    }
    visited.push_back(next);
    path.push_back(number);
    walk(visited, path, code);
  }

  GraphView graph_;
  const EdgeTypes& types_;
};

TEST(Minimality, AgreesWithTheLeastOfAllWalks) {
  MinimalityTest test;
  std::array<int, 3> seen{};
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    Random random(seed);
    const bool directed = seed % 2 == 0;
    const std::uint32_t vertices = 2 + random.below(5);
    const GraphSet graphs = to_graph_set({random_graph({vertices, vertices - 1 + random.below(6),
                                                        1 + random.below(2), 1, directed, true},
                                                       random)},
                                         directed);
    const EdgeTypes types = frequent_edge_types(graphs, 1, {});
    const std::vector<Code> codes = Walks(graphs.graph(0), types).codes;
    const Code least = *std::ranges::min_element(codes, code_is_less);
    for (const Code& code : codes) {
      Pattern pattern(types, types[code[0].type].labels.from);
      for (const CodeEdge& edge : code) pattern.push(edge);
      const auto left = code.end() - std::ranges::mismatch(code, least).in1;
      const Minimality expected = left == 0   ? Minimality::kMinimal
                                  : left == 1 ? Minimality::kSmallerAtLastEdge
                                              : Minimality::kSmallerEarlier;
      ASSERT_EQ(test(pattern, [] {}), expected) << "seed " << seed;
      ++seen[static_cast<std::size_t>(expected)];
    }
  }
  for (const int count : seen) EXPECT_GT(count, 50);
}

}  // namespace
}  // namespace lode::internal::test
