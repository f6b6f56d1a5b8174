#include <gtest/gtest.h>
#include <cmath>
#include <numeric>
#include <set>

#include "core/cluster/trees/tree_sharing.h"
#include "core/counting/automorphisms.h"
#include "core/counting/counting.h"
#include "tests/support/oracle.h"
#include "tests/support/ranks.h"

namespace lode::internal::test {
namespace {

// Tries every injective map and every choice of edges, and tells copies apart by their edges.
class CopyOracle {
 public:
  CopyOracle(const TestGraph& host, bool directed, const TestGraph& wanted, bool has_edge_labels)
      : host_(host), directed_(directed), wanted_(wanted), has_edge_labels_(has_edge_labels) {
    place();
  }

  double copies() const { return static_cast<double>(copies_.size()); }
  std::vector<double> by_vertex() const {
    std::vector<double> counts(host_.size());
    for (const auto& [vertices, edges] : copies_) {
      for (const std::uint32_t vertex : vertices) ++counts[vertex];
    }
    return counts;
  }

 private:
  void place() {
    if (images_.size() == wanted_.size()) return pick_edges();
    for (std::uint32_t image = 0; image < host_.size(); ++image) {
      if (host_.labels[image] != wanted_.labels[images_.size()] ||
          std::ranges::count(images_, image) > 0) {
        continue;
      }
      images_.push_back(image);
      place();
      images_.pop_back();
    }
  }

  void pick_edges() {
    if (edges_.size() == wanted_.edges.size()) {
      copies_.emplace(std::set(images_.begin(), images_.end()),
                      std::set(edges_.begin(), edges_.end()));
      return;
    }
    const TestEdge& wanted = wanted_.edges[edges_.size()];
    const std::pair ends(images_[wanted.from], images_[wanted.to]);
    for (std::size_t i = 0; i < host_.edges.size(); ++i) {
      const TestEdge& edge = host_.edges[i];
      const bool joins = ends == std::pair(edge.from, edge.to) ||
                         (!directed_ && ends == std::pair(edge.to, edge.from));
      if (!joins || (has_edge_labels_ && edge.label != wanted.label)) continue;
      edges_.push_back(i);
      pick_edges();
      edges_.pop_back();
    }
  }

  const TestGraph& host_;
  bool directed_;
  const TestGraph& wanted_;
  bool has_edge_labels_;
  std::vector<std::uint32_t> images_;
  std::vector<std::size_t> edges_;
  std::set<std::pair<std::set<std::uint32_t>, std::set<std::size_t>>> copies_;
};

Templates as_templates(const TestGraphs& graphs, bool directed = false,
                       bool has_edge_labels = false) {
  return templates_of({.graphs = to_graph_set(graphs, directed),
                       .has_vertex_labels = true,
                       .has_edge_labels = has_edge_labels},
                      "");
}

std::vector<Copies> counts_in(const LoadedGraphs& input, const Templates& templates,
                              const CountQuery& query, unsigned threads = 1) {
  CountProgress progress;
  TemplateCounts counts = count_templates(input, templates, query, progress, {threads},
                                          [] { return std::make_unique<CountSharing>(); });
  EXPECT_TRUE(counts.run.runtime.complete);
  return counts.copies;
}

LoadedGraphs as_input(const TestGraph& graph, bool directed = false) {
  return {to_graph_set({graph}, directed), 1, graph.size()};
}

TestGraph with_labels(TestGraph graph, const std::string& vertex_label,
                      const std::string& edge_label) {
  std::ranges::fill(graph.labels, vertex_label);
  for (TestEdge& edge : graph.edges) edge.label = edge_label;
  return graph;
}

TestGraph plain(const TestGraph& graph) { return with_labels(graph, "v0", "e0"); }

bool holds_count(const Copies& copies, double truth) {
  return copies.interval && (*copies.interval)[0] <= truth && truth <= (*copies.interval)[1];
}

// Returns the number of copies.
double expect_oracle_count(const TestGraph& host, bool directed, const TestGraph& wanted,
                           bool has_edge_labels, std::uint64_t seed) {
  const LoadedGraphs input = as_input(host, directed);
  const TestGraph merged = to_test_graphs(input.graphs)[0];
  const CopyOracle oracle(merged, directed, wanted, has_edge_labels);
  const Templates templates = as_templates({wanted}, directed, has_edge_labels);
  for (const bool has_closed_forms : {false, true}) {
    const Copies exact =
        counts_in(input, templates,
                  {.by_vertex = seed % 3 != 0,
                   .method = CountMethod::kExact,
                   .tuning = {.has_closed_forms = has_closed_forms,
                              .label_offsets_per_arc = has_closed_forms ? 0U : 99U}},
                  1 + seed % 2)[0];
    EXPECT_EQ(exact.estimate, oracle.copies());
    for (std::size_t i = 0; seed % 3 != 0 && i < host.size(); ++i) {
      EXPECT_NEAR(exact.by_vertex.at(i), oracle.by_vertex()[i], 1e-6);
    }
  }
  EXPECT_EQ(counts_in(input, templates, {})[0].estimate, oracle.copies());
  const Copies sampled = counts_in(input, templates,
                                   {.error = 0.05,
                                    .seed = seed,
                                    .by_vertex = true,
                                    .method = CountMethod::kSampling,
                                    .tuning = {.most_scanned = seed % 2 == 0 ? 0U : 24U,
                                               .work_worth_other_roots = seed % 3 * 10'000'000,
                                               .patience = 1'000'000}})[0];
  EXPECT_NEAR(sampled.estimate, oracle.copies(), 0.12 * oracle.copies());
  for (std::size_t i = 0; i < host.size(); ++i) {
    EXPECT_NEAR(sampled.by_vertex.at(i), oracle.by_vertex()[i], 0.12 * oracle.copies());
  }
  return oracle.copies();
}

TEST(CountTemplates, EqualsTheOracleWithLabelsDirectionsAndParallelEdges) {
  std::size_t occurring = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool directed = random.below(2) == 0;
    const bool has_edge_labels = random.below(2) == 0;
    const std::uint32_t labels = 1 + random.below(2);
    const TestGraph host =
        as_multigraph(random_graph({8, directed ? 50U : 30U, labels, 1, directed}, random),
                      seed % 4 > 0, true, random);
    const std::uint32_t size = 1 + random.below(5);
    TestGraph wanted =
        random_graph({size, size - 1 + random.below(4), labels, 1, directed, true}, random);
    if (seed % 3 == 0) wanted = as_multigraph(wanted, has_edge_labels, has_edge_labels, random);
    wanted = to_test_graphs(to_graph_set({wanted}, directed))[0];
    occurring += expect_oracle_count(host, directed, wanted, has_edge_labels, seed) > 0 ? 1 : 0;
  }
  EXPECT_GT(occurring, 100);
}

TEST(CountTemplates, ClosedFormsEqualTheOracle) {
  std::uint64_t seed = 0;
  for (const TestGraph& shape :
       {star(2), star(4), clique(3), clique(4), clique(5), cycle(4), cycle(5)}) {
    double copies = 0;
    for (const std::uint64_t end = seed + 6; seed < end; ++seed) {
      SCOPED_TRACE(seed);
      Random random(seed);
      const TestGraph host = as_multigraph(
          random_graph({9, 70, seed % 6 == 5 ? 2U : 1U, 1}, random), seed % 6 > 2, true, random);
      copies += expect_oracle_count(host, false, plain(shape), seed % 2 == 0, seed);
    }
    EXPECT_GT(copies, 10);
  }
  // The members of a root then take more than one word.
  EXPECT_EQ(counts_in(as_input(clique(70)), clique_template(4), {.method = CountMethod::kExact})[0]
                .estimate,
            916'895);
}

TEST(Automorphisms, AreAsManyAsTheMapsOfAGraphIntoItself) {
  const auto order = [](const TestGraph& graph, bool directed = false) {
    return count_automorphisms({as_templates({graph}, directed, true).graphs[0], directed}, [] {});
  };
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const bool directed = seed % 3 == 0;
    const std::uint32_t size = 2 + random.below(6);
    const TestGraph graph =
        as_multigraph(random_graph({size, size + random.below(14), 1, 1, directed, true}, random),
                      seed % 7 == 0, seed % 5 == 0, random);
    EXPECT_EQ(order(graph, directed), embeddings_oracle(graph, graph, directed).size()) << seed;
  }
  TestGraph cube{std::vector<std::string>(32, "0"), {}};
  for (std::uint32_t i = 0; i < 32 * 5; ++i) cube.edges.push_back({i / 5, (i / 5) ^ (1U << i % 5)});
  EXPECT_EQ(order(cube), 3840);
  EXPECT_EQ(order(cycle(32)), 64);
  EXPECT_NEAR(order(clique(32)) / std::tgamma(33), 1, 1e-12);
}

TestGraph beside(TestGraph graph, const TestGraph& other) {
  for (const TestEdge& edge : other.edges) {
    graph.edges.push_back({edge.from + graph.size(), edge.to + graph.size()});
  }
  graph.labels.insert(graph.labels.end(), other.labels.begin(), other.labels.end());
  return graph;
}

// Hubs that share their leaves have most of the homomorphisms, and few long paths or odd cycles.
TestGraph hubs(std::uint32_t count, std::uint32_t leaves) {
  TestGraph graph = path(count);
  for (std::uint32_t leaf = count; leaf < count + leaves; ++leaf) {
    graph.labels.push_back(graph.labels[0]);
    graph.edges.push_back({leaf % count, leaf});
    if (leaf % 50 == 0) graph.edges.push_back({(leaf + 1) % count, leaf});
  }
  return graph;
}

TEST(CountTemplates, IntervalsOfSamplingHoldOnHardNetworks) {
  Random random(1);
  TestGraph rare_labels = path(4);
  rare_labels.labels = {"v1", "v2", "v1", "v3"};
  const std::vector<std::pair<TestGraph, TestGraph>> cases{
      {plain(hubs(4, 200)), plain(path(6))},
      {plain(beside(hubs(3, 300), clique(9))), plain(path(7))},
      {plain(beside(hubs(3, 300), clique(6))), plain(cycle(5))},
      {plain(grid(9, 9)), plain(cycle(8))},
      {random_graph({300, 2500, 8, 1}, random), rare_labels},
      {random_graph({120, 240, 1, 1}, random), plain(cycle(4))}};
  constexpr double kSeeds = 100;
  double all_held = 0;
  for (const auto& [host, wanted] : cases) {
    const LoadedGraphs input = as_input(host);
    const Templates templates = as_templates({wanted});
    const double truth = counts_in(input, templates, {.method = CountMethod::kExact})[0].estimate;
    ASSERT_GT(truth, 0);
    double held = 0;
    CountQuery query{.error = 0.15, .method = CountMethod::kSampling};
    for (query.seed = 0; static_cast<double>(query.seed) < kSeeds; ++query.seed) {
      const Copies copies = counts_in(input, templates, query)[0];
      held += holds_count(copies, truth) ? 1 : 0;
      EXPECT_LE(copies.interval.value_or(std::array{0.0, truth * 2})[1], 1.15 * copies.estimate);
    }
    EXPECT_GE(held / kSeeds, 0.88) << truth;
    all_held += held;
  }
  EXPECT_NEAR(all_held / kSeeds / static_cast<double>(cases.size()), 0.955, 0.025);
}

TEST(CountTemplates, WhatCannotOccurIsZeroAtOnce) {
  const LoadedGraphs input = as_input(grid(40, 40));
  for (const Templates& templates : {star_template(6), cycle_template(31), clique_template(6)}) {
    const Copies copies = counts_in(input, templates, {})[0];
    EXPECT_TRUE(copies.method == CountMethod::kExact && copies.estimate == 0);
  }
  const std::vector<Copies> trees =
      counts_in(input, all_trees(7), {.method = CountMethod::kColours});
  EXPECT_EQ(std::ranges::count(trees, CountMethod::kExact, &Copies::method), 2);
  EXPECT_LT(trees[0].samples, 400);
}

TEST(CountTemplates, SamplingThatSeesNoCopyGivesAnUpperBound) {
  const Copies copies =
      counts_in(as_input(beside(grid(30, 30), cycle(31))), cycle_template(29),
                {.method = CountMethod::kSampling, .tuning = {.patience = 2'000'000}})[0];
  EXPECT_TRUE(copies.is_given_up && copies.estimate == 0 && !copies.standard_error);
  EXPECT_TRUE(holds_count(copies, 0) && holds_count(copies, 1));
}

TEST(CountTemplates, ColoursTakeOverWhereAllElseIsDearer) {
  const std::vector<Copies> by_vertex =
      counts_in(as_input(clique(60)), path_template(6), {.by_vertex = true});
  EXPECT_EQ(by_vertex[0].method, CountMethod::kColours);
  EXPECT_EQ(counts_in(as_input(clique(60)), path_template(6), {})[0].method,
            CountMethod::kSampling);
}

class OnRanksCountingTemplates : public OnRanks {};

TEST_F(OnRanksCountingTemplates, OneSeedGivesOneAnswerByEachMethod) {
  Random random(4);
  const TestGraph graph = random_graph({200, 900, 1, 1}, random);
  PhaseStats phase_stats(cluster());
  const DistributionOptions options;
  const LocalInput share = load_local_input(
      {shared_file("network", to_tve({graph})), {}, Setting::kNetwork, Distribution::kPatterns, 0},
      {cluster(), options, phase_stats}, {});
  for (const auto& [templates, query] : std::vector<std::pair<Templates, CountQuery>>{
           {all_trees(8), {.error = 0.1}},
           {cycle_template(6), {.by_vertex = true, .method = CountMethod::kSampling}},
           {cycle_template(5), {.by_vertex = true, .method = CountMethod::kExact}},
           {all_trees(4), {.by_vertex = true, .tuning = {.exact_allowance = 200'000}}},
           {cycle_template(7), {.error = 0.02}}}) {
    const std::vector<Copies> expected = counts_in(as_input(graph), templates, query);
    CountProgress progress;
    const TemplateCounts counts =
        count_templates(share.loaded, templates, query, progress, {3},
                        [&] { return distribute_tree_counting(share, cluster()); });
    for (std::size_t i = 0; cluster().is_root() && i < expected.size(); ++i) {
      EXPECT_EQ(counts.copies[i].method, expected[i].method);
      EXPECT_EQ(counts.copies[i].samples, expected[i].samples);
      EXPECT_NEAR(counts.copies[i].estimate / expected[i].estimate, 1, 1e-12);
      for (std::size_t vertex = 0; vertex < expected[i].by_vertex.size(); ++vertex) {
        EXPECT_NEAR(counts.copies[i].by_vertex.at(vertex), expected[i].by_vertex[vertex], 1e-6);
      }
    }
  }
}

}  // namespace
}  // namespace lode::internal::test
