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
    const GraphSet wanted = to_graph_set(patterns, directed);
    const GraphSet present = to_graph_set(graphs, directed);
    const std::string name;
    const RuntimeOptions runtime{1 + random.below(3)};
    const std::array<DatabaseTuning, 5> tunings{
        {{},
         {.held_matches = 1},
         {.narrowest_form = Form::kSparse, .held_matches = 40},
         {.rows_per_graph = 2, .rows_per_edge = 0},
         {.segment_rows = 2, .most_probes = 0}}};
    const MatchJob job{wanted, name, present, runtime, most, true, tunings[seed % tunings.size()]};
    std::vector<Match> matches;
    const auto supports =
        match_by_pattern(job, [&](GraphId, const Match& match) { matches.push_back(match); });
    std::vector<Match> columns(patterns.size());
    const auto add_to_columns = [&](const FeatureRows& rows) {
      for (GraphId row = 0; row < rows.rows(); ++row) {
        for (std::uint64_t i = rows.starts[row]; i < rows.starts[row + 1]; ++i) {
          columns[rows.patterns[i]].graphs.push_back(rows.first_graph + row);
          columns[rows.patterns[i]].copies.push_back(rows.value(i));
        }
      }
    };
    EXPECT_EQ(match_by_graph(job, add_to_columns), supports);
    for (std::size_t i = 0; i < patterns.size(); ++i) {
      const std::size_t symmetries = embeddings_oracle(patterns[i], patterns[i], directed).size();
      std::vector<GraphId> occurrences;
      std::vector<std::uint64_t> copies;
      for (GraphId id = 0; id < graphs.size(); ++id) {
        const std::size_t maps = embeddings_oracle(patterns[i], graphs[id], directed).size();
        if (maps == 0) continue;
        occurrences.push_back(id);
        copies.push_back(maps / symmetries);
      }
      for (const Match& match : {matches[i], columns[i]}) {
        EXPECT_EQ(match.graphs, occurrences);
        EXPECT_EQ(match.copies, copies);
      }
      EXPECT_EQ(supports[i], occurrences.size());
      EXPECT_TRUE(are_right_embeddings(matches[i].embeddings, patterns[i], graphs, directed, most));
      found += occurrences.size();
    }
  }
  EXPECT_GT(found, 500);
}

}  // namespace
}  // namespace lode::internal::test
