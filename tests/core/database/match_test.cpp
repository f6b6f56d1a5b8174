#include "core/database/match/match.h"
#include <gtest/gtest.h>
#include "tests/support/oracle.h"

namespace lode::internal::test {
namespace {

TEST(Match, FindsEveryEmbeddingOfAnyConnectedPattern) {
  std::size_t found = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool directed = seed % 2 == 1;
    TestGraphs graphs{star(4), clique(4), {}};
    while (graphs.size() < 8) graphs.push_back(random_graph({7, 14, 2, 1, directed}, random));
    TestGraphs patterns{{{"absent"}, {}}, {{graphs[0].labels[0]}, {}}, path(3), star(3), cycle(3)};
    while (patterns.size() < 25) {
      patterns.push_back(shuffled(
          random_graph({2 + random.below(4), 5, 2, 1, directed, true}, random), directed, random));
    }
    if (seed >= 30) {
      for (TestGraph& graph : graphs) graph = as_multigraph(graph, true, true, random);
      for (std::size_t i = 5; i < patterns.size(); ++i) {
        const std::uint32_t vertices = 1 + random.below(3);
        patterns[i] =
            as_multigraph(random_graph({vertices, vertices, 2, 1, directed, true}, random),
                          i % 2 == 0, i % 3 != 0, random);
      }
    }
    const std::uint32_t most = seed % 3 == 0 ? 2 : 1000;
    const std::vector<Match> matches = match_patterns(to_graph_set(patterns, directed), "",
                                                      to_graph_set(graphs, directed), most, {2});
    for (std::size_t i = 0; i < patterns.size(); ++i) {
      std::vector<GraphId> occurrences;
      for (GraphId id = 0; id < graphs.size(); ++id) {
        if (!embeddings_oracle(patterns[i], graphs[id], directed).empty()) {
          occurrences.push_back(id);
        }
      }
      EXPECT_EQ(matches[i].graphs, occurrences);
      EXPECT_TRUE(are_right_embeddings(matches[i].embeddings, patterns[i], graphs, directed, most));
      found += occurrences.size();
    }
  }
  EXPECT_GT(found, 500);
}

}  // namespace
}  // namespace lode::internal::test
