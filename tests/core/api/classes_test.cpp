#include <gtest/gtest.h>
#include <cmath>
#include <sstream>

#include "core/database/miner.h"
#include "core/pattern/fisher_test.h"
#include "lode/mining.h"
#include "tests/support/collector.h"
#include "tests/support/public_graphs.h"

namespace lode::internal::test {
namespace {

double choose(std::uint64_t n, std::uint64_t k) {
  return k > n    ? 0
         : k == 0 ? 1
                  : choose(n - 1, k - 1) * static_cast<double>(n) / static_cast<double>(k);
}

// Sums the chances of the tables, one by one.
double plain_p(ClassCounts graphs, ClassCounts holders, bool is_two_sided) {
  const auto chance = [&](std::uint64_t focus) {
    return choose(graphs.focus, focus) * choose(graphs.others, holders.total() - focus) /
           choose(graphs.total(), holders.total());
  };
  double p = 0;
  for (std::uint64_t focus = 0; focus <= holders.total(); ++focus) {
    if (is_two_sided ? chance(focus) <= chance(holders.focus) * (1 + 1e-9)
                     : focus >= holders.focus) {
      p += chance(focus);
    }
  }
  return p;
}

TEST(FisherTest, EqualsThePlainSumAndKeepsItsBounds) {
  Random random(1);
  for (int round = 0; round < 3000; ++round) {
    const ClassCounts graphs{1 + random.below(30), 1 + random.below(30)};
    const ClassCounts holders{random.below(graphs.focus + 1), random.below(graphs.others + 1)};
    const FisherTest test(graphs, round % 2 == 0);
    const double log_p = test.log_p(holders);
    ASSERT_NEAR(log_p, std::log(plain_p(graphs, holders, round % 2 == 0)), 1e-9);
    ASSERT_TRUE((ClassNeeds{0, test.fewest_holders(log_p)}.are_met(holders)));
  }
  // 1 / C(20000, 10000), which no double can hold.
  EXPECT_NEAR(FisherTest({10'000, 10'000}, false).log_p({10'000, 0}),
              2 * std::lgamma(10'001) - std::lgamma(20'001), 1e-6);
}

bool is_on_cycle(const TestGraph& graph, std::size_t edge) {
  std::set<std::uint32_t> reached{graph.edges[edge].from};
  for (std::uint32_t round = 0; round < graph.size(); ++round) {
    for (std::size_t i = 0; i < graph.edges.size(); ++i) {
      const TestEdge& other = graph.edges[i];
      if (i != edge && (reached.contains(other.from) || reached.contains(other.to))) {
        reached.insert({other.from, other.to});
      }
    }
  }
  return reached.contains(graph.edges[edge].to);
}

TestGraph unmarked(TestGraph graph) {
  for (TestEdge& edge : graph.edges) std::erase(edge.label, '@');
  return graph;
}

TestGraph with_marked_rings(TestGraph graph) {
  for (std::size_t i = 0; i < graph.edges.size(); ++i) {
    graph.edges[i].label += is_on_cycle(graph, i) ? "@" : "";
  }
  return graph;
}

TestGraph graph_of_name(const std::string& name) {
  TestGraph graph;
  std::istringstream words(name);
  for (std::string label; words >> label && label != "|";) graph.labels.push_back(label);
  char mark = 0;
  for (TestEdge edge{}; words >> edge.from >> mark >> edge.to >> mark >> edge.label;) {
    graph.edges.push_back(edge);
  }
  return graph;
}

// Applies each option to the list of all patterns, as the manual defines it.
class ClassOracle {
 public:
  ClassOracle(TestGraphs graphs, const std::vector<std::string>& classes, bool directed,
              const MiningOptions& options)
      : options_(options), directed_(directed) {
    const auto size_of = [&](const char* name) {
      return static_cast<std::uint32_t>(std::ranges::count(classes, name));
    };
    const std::string focus = options.focus.value_or(size_of("a") < size_of("b") ? "a" : "b");
    sizes_ = {size_of(focus.c_str()), size_of(focus == "a" ? "b" : "a")};
    if (options.whole_rings) std::ranges::transform(graphs, graphs.begin(), with_marked_rings);
    const Query bounds{.min_edges = 0,
                       .max_edges = options.max_edges,
                       .max_vertices = options.max_vertices,
                       .occurrences = true,
                       .shape = static_cast<Shape>(options.shape)};
    for (const auto& [name, answer] : database_oracle(graphs, directed, bounds)) {
      Item item{graph_of_name(name), answer};
      for (const GraphId id : answer.graphs) {
        if (!classes[id].empty()) {
          ++(classes[id] == focus ? item.holders.focus : item.holders.others);
        }
      }
      item.p = plain_p(sizes_, item.holders, !options.focus);
      if (!options.whole_rings || with_marked_rings(unmarked(item.graph)) == item.graph) {
        items_.push_back(item);
      }
    }
    select();
  }

  Answers answers() const {
    Answers answers;
    for (const Item& item : items_) {
      answers[canonical_name(unmarked(item.graph), directed_)] = item.answer;
    }
    return answers;
  }

  std::uint64_t least_support = 1;
  std::optional<std::uint64_t> tests;

 private:
  struct Item {
    TestGraph graph;
    Answer answer;
    ClassCounts holders;
    double p = 1;
  };

  static std::uint64_t count_of(const Support& support, std::uint64_t otherwise) {
    return support.text().empty() ? otherwise : std::stoull(support.text());
  }

  void select() {
    least_support = count_of(options_.support, 1);
    const auto lacks_focus = [&](const Item& item) {
      return item.holders.focus < count_of(options_.focus_support, 0);
    };
    std::erase_if(items_, [&](const Item& item) { return item.answer.support < least_support; });
    std::erase_if(items_, [&, all = items_](const Item& item) {
      return item.graph.edges.size() < options_.min_edges ||
             (options_.containing_graph &&
              embeddings_oracle(from_public(*options_.containing_graph), unmarked(item.graph),
                                directed_)
                  .empty()) ||
             std::ranges::any_of(all, [&](const Item& larger) {
               const bool is_enough = options_.maximal
                                          ? !lacks_focus(larger)
                                          : options_.closed && larger.answer == item.answer;
               return is_enough && larger.graph.edges.size() > item.graph.edges.size() &&
                      !embeddings_oracle(item.graph, larger.graph, directed_).empty();
             });
    });
    if (options_.significant) keep_significant(*options_.significant);
    std::erase_if(items_, [&](const Item& item) {
      return lacks_focus(item) || item.holders.others > count_of(options_.other_support, 99);
    });
    std::erase_if(items_, [&, all = items_](const Item& item) {
      const auto is_better = [&](const Item& other) {
        return options_.by == RankBy::kPValue ? other.p < item.p * (1 - 1e-9)
                                              : other.answer.support > item.answer.support;
      };
      return options_.top > 0 &&
             static_cast<std::uint64_t>(std::ranges::count_if(all, is_better)) >= options_.top;
    });
  }

  void keep_significant(double alpha) {
    for (;; ++least_support) {
      std::erase_if(items_, [&](const Item& item) { return item.holders.total() < least_support; });
      const std::uint64_t most = std::min<std::uint64_t>(least_support, sizes_.focus);
      if (static_cast<double>(items_.size()) * choose(sizes_.focus, most) /
              choose(sizes_.total(), most) <=
          alpha) {
        break;
      }
    }
    tests = items_.size();
    std::erase_if(items_, [&, level = alpha / static_cast<double>(items_.size())](
                              const Item& item) { return item.p > level; });
  }

  const MiningOptions& options_;
  bool directed_;
  ClassCounts sizes_;
  std::vector<Item> items_;
};

// Each class mostly has changed copies of a graph of its own.
TestGraphs graphs_of_classes(const std::vector<std::string>& classes, bool directed,
                             Random& random) {
  const RandomShape shape{5, 5 + random.below(3), 1 + random.below(2), 1, directed, true};
  const bool is_multigraph = random.below(5) == 0;
  TestGraphs originals(2);
  for (TestGraph& graph : originals) {
    graph = as_multigraph(random_graph(shape, random), is_multigraph, is_multigraph, random);
  }
  TestGraphs graphs;
  for (const std::string& name : classes) {
    TestGraph& graph =
        graphs.emplace_back(originals[(name == "a") == (random.below(8) > 0) ? 0 : 1]);
    graph.edges.resize(std::min<std::size_t>(graph.edges.size(), 7));
    if (random.below(3) == 0) graph.edges.erase(graph.edges.begin() + random.below(4));
  }
  return to_test_graphs(to_graph_set(graphs, directed));
}

MiningOptions random_options(Random& random) {
  const auto one_in = [&](std::uint32_t times) { return random.below(times) == 0; };
  MiningOptions options{.support = 1 + random.below(3),
                        .closed = one_in(3),
                        .occurrences = true,
                        .whole_rings = one_in(2)};
  if (one_in(3)) options.significant = 0.4137;
  options.maximal = !options.closed && !options.significant && one_in(3);
  if (!one_in(3)) options.focus = "a";
  if (options.focus && one_in(3)) options.focus_support = 1 + random.below(5);
  if (options.focus && one_in(3)) options.other_support = random.below(4);
  if (one_in(2)) options.top = 1 + random.below(8);
  if (options.top > 0 && !one_in(3)) options.by = RankBy::kPValue;
  if (one_in(4)) options.max_edges = 2 + random.below(4);
  if (one_in(6)) options.max_vertices = 3 + random.below(2);
  if (one_in(8)) options.shape = lode::Shape::kTrees;
  if (one_in(3) && !options.closed && !options.maximal) options.min_edges = random.below(3);
  if (one_in(4)) options.containing_graph = Graph{{"v0", "v0", "v0"}, {{0, 1, "e0"}, {2, 1, "e0"}}};
  return options;
}

TEST(Classes, EveryOptionEqualsBruteForce) {
  std::size_t patterns = 0;
  std::size_t significant = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool directed = seed % 5 == 0;
    std::vector<std::string> classes{"a", "b"};
    while (classes.size() < 16) {
      classes.emplace_back(seed % 3 == 0 && random.below(6) == 0 ? ""
                           : random.below(2) == 0                ? "a"
                                                                 : "b");
    }
    const TestGraphs graphs = graphs_of_classes(classes, directed, random);
    const MiningOptions options = random_options(random);
    const ClassOracle oracle(graphs, classes, directed, options);
    const std::vector<Graph> input = to_public(graphs);
    const lode::Run run({.threads = static_cast<unsigned>(1 + seed % 3), .split = "full"});
    Answers found;
    const Result<MiningResult> result = mine(
        make_dataset({.graphs = input, .classes = classes},
                     {.directed = directed, .self_loops = SelfLoops::kKeep}, run),
        options,
        [&](const lode::Pattern& pattern) {
          const Answer answer{pattern.support,
                              {pattern.occurrences.begin(), pattern.occurrences.end()}};
          EXPECT_TRUE(
              found.emplace(canonical_name(from_public(pattern.graph), directed), answer).second);
        },
        run);
    ASSERT_EQ(found, oracle.answers());
    EXPECT_EQ(result->tests, oracle.tests);
    EXPECT_TRUE(!options.significant || options.top > 0 || result->support == oracle.least_support);
    patterns += found.size();
    significant += options.significant ? found.size() : 0;
  }
  EXPECT_GT(patterns, 2000);
  EXPECT_GT(significant, 100);
}

TEST(Classes, EveryPathOfTheMinerGivesTheSame) {
  std::size_t patterns = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    std::vector<std::string> classes(12, "b");
    ClassSplit split{"a", std::vector(12, Side::kOthers), FisherTest({5, 7}, seed % 2 == 0)};
    std::fill_n(classes.begin(), 5, "a");
    std::fill_n(split.sides.begin(), 5, Side::kFocus);
    const GraphSet graphs = to_graph_set(graphs_of_classes(classes, false, random), false);
    const Query query{
        .selection = static_cast<Selection>(seed % 3),
        .whole_rings = seed % 4 < 2,
        .classes = {.split = &split, .least_focus = random.below(4), .most_log_p = std::log(0.3)}};
    const auto answers = [&](const DatabaseTuning& tuning) {
      Collector collector(graphs);
      Progress progress;
      mine_database(graphs, query, &collector, progress, {2}, tuning);
      return collector.answers();
    };
    const Answers expected = answers({});
    EXPECT_EQ(answers({.rows_per_graph = 3, .rows_per_edge = 0, .segment_rows = 2}), expected);
    EXPECT_EQ(answers({.narrowest_form = Form::kSparse, .most_probes = 0}), expected);
    EXPECT_EQ(
        answers({.least_slot_share = 0, .fewest_slot_rows = 0, .fewest_rows_for_sampling = 0}),
        expected);
    patterns += expected.size();
  }
  EXPECT_GT(patterns, 100);
}

}  // namespace
}  // namespace lode::internal::test
