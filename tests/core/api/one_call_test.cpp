#include <gtest/gtest.h>
#include "lode/lode.h"
#include "tests/support/oracle.h"
#include "tests/support/public_graphs.h"

namespace lode::internal::test {
namespace {

TEST(OneCall, GivesTheOraclesAnswers) {
  for (std::uint32_t seed = 0; seed < 36; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool is_database = seed / 9 % 2 == 0;
    const MineOptions options{
        .support = 2,
        .setting = is_database ? MineOptions::Setting::kDatabase : MineOptions::Setting::kNetwork,
        .directed = seed >= 18,
        .min_edges = seed % 2,
        .max_edges = 4,
        .selection = std::array{MineOptions::Selection::kAll, MineOptions::Selection::kClosed,
                                MineOptions::Selection::kMaximal}[seed % 3],
        .shape = std::array{MineOptions::Shape::kGraphs, MineOptions::Shape::kTrees,
                            MineOptions::Shape::kPaths}[seed / 3 % 3],
        .top = seed % 4 == 0 ? 5U : 0U,
        .occurrences = is_database,
        .threads = 3};
    TestGraphs graphs(5);
    for (TestGraph& graph : graphs) graph = random_graph({6, 9, 2, 1, options.directed}, random);
    Answers answers;
    EXPECT_TRUE(mine(to_public(graphs), options, [&](const MinedPattern& mined) {
      answers[canonical_name(from_public(mined.graph), options.directed)] = {
          mined.support, {mined.occurrences.begin(), mined.occurrences.end()}};
    }));
    const Query query{
        2,
        options.min_edges,
        4,
        kUnbounded,
        is_database,
        false,
        std::array{Shape::kGraphs, Shape::kTrees, Shape::kPaths}[seed / 3 % 3],
        std::array{Selection::kAll, Selection::kClosed, Selection::kMaximal}[seed % 3]};
    EXPECT_EQ(answers, top_of((is_database ? database_oracle : network_oracle)(
                                  graphs, options.directed, query),
                              options.top > 0 ? options.top : SIZE_MAX));
  }
}

TEST(OneCall, StopsWhenTheCallbackAsksOrThrows) {
  const std::vector<Graph> endless = to_public({grid(6, 6)});
  std::stop_source stop;
  int calls = 0;
  EXPECT_FALSE(mine(endless, {.threads = 4, .stop = stop.get_token()}, [&](const MinedPattern&) {
    if (++calls == 500) stop.request_stop();
  }));
  EXPECT_EQ(calls, 500);
  EXPECT_THROW(mine(endless, {.threads = 4},
                    [&](const MinedPattern&) {
                      if (++calls == 1000) throw std::domain_error("enough");
                    }),
               std::domain_error);
  EXPECT_EQ(calls, 1000);
}

TEST(OneCall, RefusesBadGraphsAndTakesNone) {
  const auto never = [](const MinedPattern&) { ADD_FAILURE(); };
  EXPECT_TRUE(mine(std::span<const Graph>(), {}, never));
  EXPECT_TRUE(mine(to_public({path(3)}), {.min_edges = 2, .max_edges = 1}, never));
  EXPECT_THROW(mine(to_public({{{"A"}, {{0, 1}}}}), {}, never), std::runtime_error);
  EXPECT_THROW(mine(to_public({{{"A", "B"}, {{0, 1, "x"}, {1, 0, "y"}}}}), {}, never),
               std::runtime_error);
  EXPECT_THROW(mine(to_public({path(2)}), {.support = 0}, never), std::runtime_error);
}

}  // namespace
}  // namespace lode::internal::test
