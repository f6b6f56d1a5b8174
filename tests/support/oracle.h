#pragma once

// The answers by brute force: list every connected set of edges, and name each by trying vertex
// orders. It knows nothing of DFS codes.

#include <map>
#include <ostream>
#include <string>
#include <vector>

#include <set>
#include "core/pattern/query.h"
#include "tests/support/test_graph.h"

namespace lode::internal::test {

// The same for two graphs if and only if they are isomorphic. Factorial in the worst case.
std::string canonical_name(const TestGraph& graph, bool directed);

struct Answer {
  std::uint64_t support = 0;
  std::vector<GraphId> graphs;

  bool operator==(const Answer&) const = default;
  friend std::ostream& operator<<(std::ostream& out, const Answer& answer) {
    return out << answer.support;
  }
};

// By canonical name.
using Answers = std::map<std::string, Answer>;

Answers database_oracle(const TestGraphs& graphs, bool directed, const Query& query);
// Minimum-image supports in the disjoint union of the graphs.
Answers network_oracle(const TestGraphs& graphs, bool directed, const Query& query);

// The answers with the K highest supports, and their ties.
Answers top_of(Answers answers, std::size_t k);

// Every injective map that keeps the labels and the edges.
std::set<std::vector<std::uint32_t>> embeddings_oracle(const TestGraph& pattern,
                                                       const TestGraph& graph, bool directed);

// Whether a list in the form of Embeddings has all of them for each graph, or `most` different
// ones.
bool are_right_embeddings(const std::vector<std::uint32_t>& listed, const TestGraph& pattern,
                          const TestGraphs& graphs, bool directed, std::size_t most);

}  // namespace lode::internal::test
