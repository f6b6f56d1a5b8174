#include "core/api/src/dispatch/miner_choice.h"

#include <gtest/gtest.h>

#include <filesystem>

#include "core/api/src/dispatch/top_search.h"
#include "tests/support/collector.h"
#include "tests/support/random_query.h"
#include "tests/support/ranks.h"

namespace lode::internal::test {
namespace {

constexpr DistributionTuning kTinyRounds{
    .row_bytes_per_round = 1024, .domain_bytes_per_round = 16, .patterns_per_round = 20};

struct Way {
  Distribution distribution = Distribution::kData;
  DistributionOptions options;
  unsigned threads = 1;
  DatabaseTuning database_tuning;
  NetworkTuning network_tuning;
};

class OnRanksMining : public OnRanks {
 protected:
  void take(const TestGraphs& graphs, Setting setting, bool directed, const Query& query,
            std::uint64_t top = 0) {
    graphs_ = graphs;
    top_ = top;
    path_ = shared_file("input", to_tve(graphs));
    setting_ = setting;
    input_.graph.directed = directed;
    input_.graph.keeps_loops = true;
    query_ = query;
    if (!cluster().is_root()) return;
    expected_ =
        (setting == Setting::kDatabase ? database_oracle : network_oracle)(graphs, directed, query);
    for (auto& [name, answer] : expected_) {
      if (query.lower_bounds && !name.ends_with("| ")) answer.support = query.min_support;
    }
    if (top > 0) expected_ = top_of(expected_, top);
    patterns_ += expected_.size();
  }

  void expect_oracle_answers(const Way& way) {
    PhaseStats phase_stats(cluster());
    const DistributedContext distributed{cluster(), way.options, phase_stats};
    const LocalInput input =
        load_local_input({path_, input_, setting_, way.distribution, 0}, distributed, {});
    Collector collector(input.loaded.graphs);
    Progress progress;
    const RuntimeOptions runtime{way.threads};
    const MiningJob job{
        input.loaded,        input.setting,     runtime, MiningJob::OnRanks{input, distributed},
        way.database_tuning, way.network_tuning};
    const Query& query = query_;
    PatternSink* const sink = cluster().is_root() ? &collector : nullptr;
    std::uint64_t least = 0;
    const RunStats run =
        top_ > 0 ? run_top_search(job, query, {.k = top_, .held_ties = 0}, sink, progress, least)
                 : run_chosen_miner(job, query, sink, progress);
    EXPECT_TRUE(run.runtime.complete);
    totals = {};
    for (std::size_t edges = 0; edges < 20; ++edges) {
      const LevelStats& level = phase_stats.level(edges);
      totals.frequent += level.frequent;
      totals.by_local_pruning += level.by_local_pruning;
      totals.by_first_round += level.by_first_round;
      totals.by_upper_bound += level.by_upper_bound;
      totals.by_lower_bound += level.by_lower_bound;
      totals.by_exact_count += level.by_exact_count;
    }
    if (!cluster().is_root()) return;
    EXPECT_EQ(collector.answers(), expected_);
    EXPECT_EQ(progress.patterns(), expected_.size());
    for (const Collector::Item& item : collector.items()) {
      EXPECT_TRUE(query.embeddings == 0 ||
                  are_right_embeddings(item.embeddings, item.graph, graphs_, input_.graph.directed,
                                       query.embeddings));
    }
  }

  // Saves a whole run, takes its higher levels away, and goes on from the rest.
  void expect_resumption(Way way, std::uint32_t kept_levels) {
    const std::filesystem::path folder = way.options.checkpoint_folder = shared_path("saved");
    expect_oracle_answers(way);
    while (cluster().is_root() &&
           remove(folder / ("level-" + std::to_string(++kept_levels) + ".gz"))) {
    }
    expect_oracle_answers(way);
    if (cluster().is_root()) remove_all(folder);
  }

  // `part_of` is asked for each vertex in turn.
  template <class PartOf>
  DistributionOptions partitioned(std::uint32_t vertices, const PartOf& part_of) const {
    std::string text;
    for (std::uint32_t vertex = 0; vertex < vertices; ++vertex) {
      text += std::to_string(part_of(vertex)) + "\n";
    }
    return {.partition_path = shared_file("parts", text)};
  }

  void expect_patterns(std::size_t fewest) const {
    EXPECT_TRUE(!cluster().is_root() || patterns_ >= fewest) << patterns_;
  }

  LevelStats totals;  // Of the last run.

 private:
  TestGraphs graphs_;
  std::uint64_t top_ = 0;
  std::string path_;
  Setting setting_ = Setting::kDatabase;
  InputOptions input_;
  Query query_;
  Answers expected_;
  std::size_t patterns_ = 0;
};

TEST_F(OnRanksMining, RandomDatabases) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool directed = seed % 2 == 1;
    // The first ones have fewer graphs than there are ranks.
    TestGraphs graphs(1 + seed);
    for (TestGraph& graph : graphs) {
      graph = random_graph({random.below(8), 10, 2, 1 + random.below(2), directed}, random);
    }
    take(graphs, Setting::kDatabase, directed,
         {.min_support = 1 + seed / 4,
          .min_edges = random.below(3),
          .max_edges = 5,
          .max_vertices = 4 + random.below(3),
          .occurrences = seed % 3 != 0});
    expect_oracle_answers({Distribution::kPatterns, {}, 1 + random.below(2)});
    expect_oracle_answers({});
    expect_oracle_answers(
        {.options = {.balance = Balance::kGraphs, .tuning = kTinyRounds},
         .threads = 2,
         .database_tuning = {.rows_per_graph = 3, .rows_per_edge = 0, .segment_rows = 2}});
    expect_resumption({.database_tuning = {.narrowest_form = kForms[seed % 4]}},
                      1 + random.below(3));
  }
  expect_patterns(300);
}

// A pattern that is a leaf in one shard may have children by the others' counts.
TEST_F(OnRanksMining, ShardsThatProveLeavesBySampling) {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    TestGraphs graphs(30);
    for (TestGraph& graph : graphs) graph = random_graph({6, 8, 2, 1, false}, random);
    take(graphs, Setting::kDatabase, false, {.min_support = 5 + seed, .occurrences = true});
    expect_oracle_answers({.database_tuning = {.fewest_rows_for_sampling = 0,
                                               .sample_divisor = 1 + random.below(2)}});
  }
  expect_patterns(100);
}

TEST_F(OnRanksMining, ShardsCutSubtreesWithoutClosedPatterns) {
  Random random(2);
  const TestGraph shared = random_graph({9, 8, 9, 2, false}, random);
  const TestGraphs graphs(8, shared);
  take(graphs, Setting::kDatabase, false, {.min_support = 4});
  expect_oracle_answers({});
  const std::uint64_t frequent = totals.frequent;
  take(graphs, Setting::kDatabase, false, {.min_support = 4, .selection = Selection::kClosed});
  expect_oracle_answers({});
  EXPECT_LT(totals.frequent, frequent);
}

TEST_F(OnRanksMining, ClosedPatternsOfShardsThatDiffer) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool directed = seed % 3 == 0;
    TestGraphs graphs(9);
    for (TestGraph& graph : graphs) graph = random_graph({7, 7, 2, 1, directed}, random);
    take(graphs, Setting::kDatabase, directed,
         {.min_support = 2, .selection = seed % 2 == 0 ? Selection::kClosed : Selection::kMaximal});
    expect_oracle_answers({});
    if (seed % 4 == 0) expect_resumption({}, 2);
  }
  expect_patterns(100);
}

TEST_F(OnRanksMining, EachBoundSettlesCandidates) {
  Random random(4);
  take({random_graph({40, 70, 2, 1, false}, random)}, Setting::kNetwork, false,
       {.min_support = 8, .max_edges = 5});
  expect_oracle_answers({.options = {.bounds = Bounds::kNone}});
  const LevelStats without = totals;
  EXPECT_EQ(without.by_local_pruning + without.by_upper_bound + without.by_lower_bound, 0);
  expect_oracle_answers({.options = {.bounds = Bounds::kUpper}});
  EXPECT_GT(totals.by_local_pruning, 0);
  EXPECT_GT(totals.by_upper_bound, 0);
  EXPECT_EQ(totals.by_lower_bound, 0);
  expect_oracle_answers({});
  EXPECT_GT(totals.by_lower_bound, 0);
  EXPECT_LT(totals.by_exact_count, without.by_exact_count);
}

TEST_F(OnRanksMining, RandomNetworksUnderRandomPartitions) {
  for (std::uint64_t seed = 0; seed < 18; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool directed = seed % 2 == 1;
    const std::uint32_t vertices = 12 + random.below(20);
    take({random_graph({vertices, vertices * 4 / 3, 1 + random.below(2), 1, directed}, random)},
         Setting::kNetwork, directed,
         {.min_support = 2 + random.below(4),
          .min_edges = random.below(2),
          .max_edges = 5,
          .lower_bounds = seed % 5 == 0});
    expect_oracle_answers(
        {.distribution = Distribution::kPatterns, .network_tuning = {.parents_per_batch = 5}});
    // Fewer parts than ranks make groups, and the odd parts are empty for some seeds.
    const std::uint32_t parts = 2 + random.below(5);
    Way way{.options = partitioned(vertices, [&](std::uint32_t) {
              return random.below(parts) * (seed % 4 == 0 ? 2 : 1);
            })};
    way.options.bounds = std::array{Bounds::kBoth, Bounds::kUpper, Bounds::kNone}[seed % 3];
    expect_oracle_answers(way);
    way.options.bounds = Bounds::kBoth;
    expect_resumption(way, 1 + random.below(3));
    expect_oracle_answers(
        {.options = {.partitions = 1 + random.below(3), .tuning = kTinyRounds},
         .threads = 2,
         .network_tuning = {.first_budget = 0, .searches_per_piece = 2, .fewest_twins = 2}});
  }
  expect_patterns(300);
}

TEST_F(OnRanksMining, EveryCombinationOfSelections) {
  constexpr std::uint32_t kCombinations = 3 * 3 * 2 * 2 * 2;
  for (std::uint32_t seed = 0; seed < kCombinations; ++seed) {
    // Collectives are slow where ranks outnumber cores, so each number of ranks takes a share.
    if (cluster().size() > 1 && mix_bits(seed) % 4 != cluster().size() % 4) continue;
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool directed = seed / 9 % 2 == 1;
    const bool is_network = seed / 18 % 2 == 1;
    TestGraphs graphs(is_network ? 1 : 6);
    for (TestGraph& graph : graphs) {
      graph = random_graph({is_network ? 16U : 6U, is_network ? 22U : 8U, 2, 1, directed}, random);
    }
    take(graphs, is_network ? Setting::kNetwork : Setting::kDatabase, directed,
         {.min_support = 1 + random.below(3),
          .min_edges = random.below(3),
          .max_edges = is_network || random.below(2) == 0 ? 4 + random.below(2) : kUnbounded,
          .max_vertices = 4 + random.below(4),
          .shape = static_cast<Shape>(seed % 3),
          .selection = static_cast<Selection>(seed / 3 % 3),
          .embeddings = std::array{0U, 2U, 99U}[random.below(3)]},
         seed < kCombinations / 2 ? 0 : 1 + random.below(12));
    expect_oracle_answers({Distribution::kPatterns, {}, 2});
    Way way{.database_tuning = {.rows_per_graph = 1 + random.below(20), .rows_per_edge = 0},
            .network_tuning = {.first_budget = 0, .fewest_twins = 2}};
    if (is_network) way.options = partitioned(16, [&](std::uint32_t) { return random.below(3); });
    expect_resumption(way, 1 + random.below(3));
  }
  expect_patterns(100);
}

TEST_F(OnRanksMining, Multigraphs) {
  for (std::uint32_t seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed + 1000 * cluster().size());
    const bool directed = seed / 2 % 2 == 1;
    const bool is_network = seed % 2 == 1;
    TestGraphs graphs(is_network ? 1 : 6);
    for (TestGraph& graph : graphs) {
      graph = random_graph(
          {is_network ? 12U : 4U, is_network ? 13U : 4U, 1 + random.below(2), 1, directed}, random);
      // A shard may have no parallel edge, while others do.
      graph = as_multigraph(graph, is_network || random.below(3) == 0, seed % 3 != 0, random);
    }
    Query query = random_query(random);
    if (is_network) query.max_edges = std::min(query.max_edges, 4U);
    take(graphs, is_network ? Setting::kNetwork : Setting::kDatabase, directed, query,
         seed % 5 == 0 ? 1 + random.below(12) : 0);
    expect_oracle_answers({Distribution::kPatterns, {}, 2});
    Way way;
    if (is_network) way.options = partitioned(12, [&](std::uint32_t) { return random.below(3); });
    expect_oracle_answers(way);
    if (seed % 4 < 2) expect_resumption(way, 1 + random.below(2));
  }
  expect_patterns(100);
}

TEST_F(OnRanksMining, PatternsThatCrossEveryPart) {
  for (const TestGraph& graph : {cycle(9), path(10), grid(3, 3), star(9), clique(5)}) {
    take({graph}, Setting::kNetwork, false,
         {.min_support = 1,
          .max_edges = graph.edges.size() < 10 ? 9U : 6U,
          .max_vertices = graph == star(9) ? 6U : 9U});
    expect_oracle_answers(
        {.options = partitioned(graph.size(), [](std::uint32_t vertex) { return vertex % 5; }),
         .network_tuning = {.fewest_twins = 2}});
    expect_oracle_answers(
        {.options = partitioned(graph.size(), [](std::uint32_t vertex) { return vertex / 3; })});
  }
  expect_patterns(60);
}

TEST_F(OnRanksMining, SeveralGraphsAsOneNetwork) {
  take({cycle(5), {}, path(4), star(3)}, Setting::kNetwork, false, {.min_support = 2});
  expect_oracle_answers({});
  expect_patterns(4);
}

}  // namespace
}  // namespace lode::internal::test
