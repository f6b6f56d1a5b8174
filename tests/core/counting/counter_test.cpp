#include "core/counting/colours/counter.h"
#include <gtest/gtest.h>
#include <cmath>
#include <functional>
#include <numeric>
#include <set>
#include "core/base/error.h"
#include "core/cluster/trees/tree_sharing.h"
#include "runtime/scheduler/each_item.h"
#include "tests/support/instruction_sets.h"
#include "tests/support/ranks.h"
#include "tests/support/test_graph.h"

namespace lode::internal::test {
namespace {

// Lists every injective map of the tree, and tells copies apart by their sets of edges. Each of the
// tree's edges joins a new vertex to an earlier one.
class BruteForce {
 public:
  BruteForce(const TestGraph& host, bool directed, const Templates& templates,
             const PlainGraph& tree, const Colouring& colouring)
      : host_(host),
        directed_(directed),
        templates_(templates),
        tree_(tree),
        colouring_(colouring) {
    for (VertexId root = 0; root < host.size(); ++root) place(root);
  }

  double copies() const { return static_cast<double>(copies_.size()); }

  std::vector<double> by_vertex() const {
    std::vector<double> counts(host_.size());
    for (const std::set<std::size_t>& copy : copies_) {
      std::set<VertexId> vertices;
      for (const std::size_t edge : copy) {
        vertices.insert({host_.edges[edge].from, host_.edges[edge].to});
      }
      for (const VertexId vertex : vertices) ++counts[vertex];
    }
    return counts;
  }

 private:
  static bool fits(const std::vector<std::string>& wanted, LabelId label, const std::string& text) {
    return wanted.empty() || wanted[label] == text;
  }

  void place(VertexId image) {
    if (!fits(templates_.vertex_labels, tree_.labels[images_.size()], host_.labels[image])) return;
    if (std::ranges::any_of(
            images_, [&](VertexId other) { return colouring_(other) == colouring_(image); })) {
      return;
    }
    images_.push_back(image);
    if (images_.size() == tree_.labels.size()) {
      copies_.emplace(edges_.begin(), edges_.end());
    } else {
      follow(tree_.edges[images_.size() - 1]);
    }
    images_.pop_back();
  }

  void follow(const Edge& wanted) {
    const bool leaves = wanted.from < wanted.to;
    const VertexId anchor = images_[std::min(wanted.from, wanted.to)];
    for (std::size_t i = 0; i < host_.edges.size(); ++i) {
      const TestEdge& edge = host_.edges[i];
      if (!fits(templates_.edge_labels, wanted.label, edge.label)) continue;
      edges_.push_back(i);
      if (edge.from == anchor && (leaves || !directed_)) place(edge.to);
      if (edge.to == anchor && (!leaves || !directed_)) place(edge.from);
      edges_.pop_back();
    }
  }

  const TestGraph& host_;
  bool directed_;
  const Templates& templates_;
  const PlainGraph& tree_;
  const Colouring& colouring_;
  std::vector<VertexId> images_;
  std::vector<std::size_t> edges_;
  std::set<std::set<std::size_t>> copies_;
};

// Returns the copies of all the trees.
double expect_colourful_counts(const TestGraph& graph, bool directed, const Templates& templates,
                               std::uint64_t seed, bool by_vertex) {
  const GraphSet graphs = to_graph_set({graph}, directed);
  const Host host(graphs, templates);
  const Plan plan(templates, host, by_vertex);
  const Colouring colouring(seed, 0, templates.vertices());
  ColourfulCount count(plan, host, by_vertex);
  std::vector<double> copies;
  run_each_item(1, [&](std::size_t, Worker& worker) { copies = count.run(colouring, worker); },
                {2});
  double total = 0;
  for (std::size_t tree = 0; tree < templates.graphs.size(); ++tree) {
    const BruteForce expected(graph, directed, templates, templates.graphs[tree], colouring);
    total += expected.copies();
    if (!by_vertex) {
      EXPECT_EQ(copies[tree], expected.copies()) << "tree " << tree;
      continue;
    }
    EXPECT_NEAR(copies[tree], expected.copies(), 1e-6);
    std::vector<double> at_vertices(graph.size());
    for (VertexId vertex = 0; vertex < host.size(); ++vertex) {
      at_vertices[host.id(vertex)] = count.by_vertex()[vertex * copies.size() + tree];
    }
    EXPECT_EQ(at_vertices, expected.by_vertex()) << "tree " << tree;
  }
  return total;
}

TreeCounts count_alone(const TestGraph& graph, const Templates& templates, const CountQuery& query,
                       unsigned threads = 1) {
  const LoadedGraphs input{to_graph_set({graph}, false), 1, graph.size()};
  CountProgress progress;
  CountSharing alone;
  return count_trees(input, templates, query, progress, {threads}, alone);
}

TEST(TreeTemplates, AreAsManyAsThereAreFreeTrees) {
  constexpr std::array kFreeTrees{1U, 1U, 2U, 3U, 6U, 11U, 23U, 47U, 106U};
  for (std::size_t i = 0; i < kFreeTrees.size(); ++i) {
    EXPECT_EQ(all_trees(i + 2).graphs.size(), kFreeTrees[i]);
  }
}

// Each of a pair's edges makes a copy of its own, and a loop is in no tree.
TEST(ColourfulCount, EqualsBruteForceOnMultigraphs) {
  double copies = 0;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool directed = seed % 2 == 0;
    const TestGraph graph =
        as_multigraph(random_graph({14, 30, 1, 2, directed}, random), true, true, random);
    Templates templates = seed % 4 < 2 ? path_template(4) : star_template(4);
    if (seed % 3 == 0) {
      templates.edge_labels = {"e0", "e1"};
      templates.graphs[0].edges[1].label = 1;
    }
    copies += expect_colourful_counts(graph, directed, templates, seed, seed >= 6);
  }
  EXPECT_GT(copies, 100);
}

TEST(ColourfulCount, EqualsBruteForceForEveryTreeAndInstructionSet) {
  for_each_instruction_set([] {
    for (std::uint32_t size = 2; size <= 7; ++size) {
      SCOPED_TRACE(size);
      Random random(size);
      const TestGraph graph = random_graph({30, 75, 2, 2}, random);
      EXPECT_GT(expect_colourful_counts(graph, false, all_trees(size), size, false), 20);
      expect_colourful_counts(graph, false, all_trees(size), size + 10, true);
    }
  });
}

double expect_labelled_counts(PlainGraph tree, bool directed, Random& random) {
  for (LabelId& label : tree.labels) label = random.below(2);
  for (Edge& edge : tree.edges) {
    edge.label = directed ? 0 : random.below(2);
    if (random.below(3) == 0) std::swap(edge.from, edge.to);
  }
  TestGraph graph = random_graph({32, 260, 1, 1, directed}, random);
  for (std::string& label : graph.labels) label = random.below(2) == 0 ? "a" : "b";
  for (TestEdge& edge : graph.edges) edge.label = random.below(2) == 0 ? "x" : "y";
  Templates templates{{tree}, {"a", "b"}};
  if (!directed) templates.edge_labels = {"x", "y"};
  const std::uint64_t seed = random.next();
  return expect_colourful_counts(graph, directed, templates, seed, seed % 2 == 0);
}

TEST(ColourfulCount, RespectsLabelsAndDirections) {
  Random random(5);
  for (std::uint32_t size = 2; size <= 7; ++size) {
    double copies = 0;
    for (const PlainGraph& tree : all_trees(size).graphs) {
      for (const bool directed : {false, true}) {
        copies += expect_labelled_counts(tree, directed, random);
      }
    }
    EXPECT_GT(copies, 20) << size;
  }
}

// A colourful copy takes one vertex of each colour, which gives closed forms for any colouring.
TEST(CountTrees, MatchesClosedFormsOnHubsAndCliques) {
  const auto choices = [](std::uint32_t colours, VertexId first, VertexId end) {
    std::vector<double> members(colours);
    const Colouring colouring(1, 0, colours);
    for (VertexId vertex = first; vertex < end; ++vertex) ++members[colouring(vertex)];
    if (first == 1) members[colouring(0)] = 1;
    return std::accumulate(members.begin(), members.end(), 1 / colourful_chance(colours),
                           std::multiplies<>());
  };
  const auto estimate = [](const TestGraph& graph, const Templates& templates) {
    return count_alone(graph, templates, {.iterations = 1}).copies[0].mean();
  };
  for (const std::uint32_t size : {3U, 8U, 13U, 15U}) {
    SCOPED_TRACE(size);
    EXPECT_NEAR(estimate(star(20'000), star_template(size)) / choices(size, 1, 20'001), 1, 1e-9);
    EXPECT_NEAR(estimate(clique(90), star_template(size)) / choices(size, 0, 90) / size, 1, 1e-9);
    EXPECT_NEAR(
        estimate(clique(90), path_template(size)) / choices(size, 0, 90) / std::tgamma(size + 1),
        0.5, 1e-9);
  }
}

TEST(CountTrees, IntervalsCoverTheTruthAsOftenAsTheySay) {
  constexpr double kPathsInClique = 12 * 11 * 10 * 9 / 2.0;
  constexpr std::uint64_t kSeeds = 600;
  for (const CountQuery& way : {CountQuery{.iterations = 30}, CountQuery{.error = 0.08}}) {
    double covered = 0;
    CountQuery query = way;
    for (query.seed = 0; query.seed < kSeeds; ++query.seed) {
      const Estimate copies = count_alone(clique(12), path_template(4), query).copies[0];
      const double margin = copies.margin(0.95).value_or(0);
      covered += std::abs(copies.mean() - kPathsInClique) <= margin ? 1 : 0;
      EXPECT_TRUE(query.iterations || margin <= query.error * copies.mean());
    }
    EXPECT_NEAR(covered / kSeeds, 0.95, 0.03);
  }
}

TEST(CountTrees, RefusesWhatCannotFit) {
  EXPECT_THROW(count_alone(clique(20), path_template(12), {.memory_bytes = 1 << 20}), LimitError);
}

class OnRanksCounting : public OnRanks {};

TEST_F(OnRanksCounting, OneSeedGivesOneAnswer) {
  Random random(3);
  const TestGraph graph = random_graph({300, 700, 1, 1}, random);
  const std::string path = shared_file("network", to_tve({graph}));
  const CountQuery query{.error = 0.02, .seed = 9, .by_vertex = true};
  const Templates templates = all_trees(5);
  const TreeCounts expected = count_alone(graph, templates, query);
  for (const auto& [distribution, parts] : {std::pair(Distribution::kPatterns, 0U),
                                            {Distribution::kData, 0U},
                                            {Distribution::kData, 2U}}) {
    PhaseStats phase_stats(cluster());
    const DistributionOptions options{.partitions = parts};
    const LocalInput share = load_local_input({path, {}, Setting::kNetwork, distribution, 0},
                                              {cluster(), options, phase_stats}, {});
    CountProgress progress;
    const TreeCounts counts = count_trees(share.loaded, templates, query, progress, {1 + parts},
                                          *distribute_tree_counting(share, cluster()));
    for (std::size_t tree = 0; tree < templates.graphs.size(); ++tree) {
      EXPECT_EQ(counts.copies[tree].samples(), expected.copies[tree].samples());
      EXPECT_NEAR(counts.copies[tree].mean() / expected.copies[tree].mean(), 1, 1e-12);
    }
    for (std::size_t i = 0; cluster().is_root() && i < expected.by_vertex.size(); ++i) {
      EXPECT_NEAR(counts.by_vertex.at(i), expected.by_vertex[i], 1e-6);
    }
  }
}

}  // namespace
}  // namespace lode::internal::test
