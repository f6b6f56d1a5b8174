// The library as its users see it. Plain names here are the public ones.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <fstream>
#include <sstream>
#include <thread>

#include "lode/counting.h"
#include "lode/mining.h"
#include "lode/tools.h"
#include "tests/support/oracle.h"
#include "tests/support/public_graphs.h"
#include "tests/support/scratch_folder.h"

namespace lode {
namespace {

namespace test = internal::test;
using testing::HasSubstr;

Dataset dataset_of(const test::TestGraphs& graphs, const ReadOptions& options = {}) {
  return make_dataset({.graphs = test::to_public(graphs)}, options);
}

Dataset endless_database() { return dataset_of({test::grid(6, 6), test::grid(6, 6)}); }

test::TestGraphs random_graphs(std::uint64_t seed, bool directed) {
  internal::Random random(seed);
  test::TestGraphs graphs(6);
  for (test::TestGraph& graph : graphs) graph = test::random_graph({6, 8, 2, 1, directed}, random);
  return graphs;
}

std::string content_of(const std::string& path) {
  std::stringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

template <class Failure, class Work>
Failure failure_of(const Work& work) {
  try {
    work();
  } catch (const Failure& failure) {
    return failure;
  }
  ADD_FAILURE() << "nothing was thrown";
  return Failure(Message());
}

TEST(Library, MinesOneDatasetInBothSettingsAsTheOracleDoes) {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    const bool directed = seed % 2 == 1;
    const test::TestGraphs graphs = random_graphs(seed, directed);
    const std::vector<std::string> classes{"a", "b", "a", "a", "b", "a"};
    const Dataset dataset = make_dataset({.graphs = test::to_public(graphs), .classes = classes},
                                         {.directed = directed});
    for (const Setting setting : {Setting::kDatabase, Setting::kNetwork}) {
      const bool is_database = setting == Setting::kDatabase;
      test::Answers answers;
      const auto collect = [&](const Pattern& pattern) {
        const test::TestGraph graph = test::from_public(pattern.graph);
        answers[canonical_name(graph, directed)] = {
            pattern.support, {pattern.occurrences.begin(), pattern.occurrences.end()}};
        const auto in_b = static_cast<std::uint64_t>(std::ranges::count_if(
            pattern.occurrences, [&](std::size_t id) { return classes[id] == "b"; }));
        EXPECT_EQ(pattern.class_support, (is_database ? std::vector{pattern.support - in_b, in_b}
                                                      : std::vector<std::uint64_t>()));
        EXPECT_FALSE(pattern.embeddings.empty());
        for (const Embedding& embedding : pattern.embeddings) {
          EXPECT_TRUE(embeddings_oracle(graph, graphs.at(embedding.graph), directed)
                          .contains(embedding.vertices));
        }
      };
      // A third of 6 graphs, and a twelfth of 36 vertices.
      const auto result = mine(dataset,
                               {.support = is_database ? Support("33%") : Support(1.0 / 12.5),
                                .max_edges = 3,
                                .setting = setting,
                                .occurrences = is_database,
                                .embeddings = 2},
                               collect, lode::Run({.threads = 3}));
      const internal::Query query{
          .min_support = is_database ? 2U : 3U, .max_edges = 3, .occurrences = is_database};
      EXPECT_EQ(answers, (is_database ? test::database_oracle : test::network_oracle)(
                             graphs, directed, query));
      EXPECT_EQ(result->support, query.min_support);
      EXPECT_EQ(result->patterns, answers.size());
      EXPECT_THAT(result->run->stats, HasSubstr("\"threads\": 3"));
    }
  }
}

TEST(Library, TakesADoubleAsTheShareThatWasWritten) {
  const Dataset dataset = dataset_of(test::TestGraphs(100, test::path(2)));
  EXPECT_EQ(mine(dataset, {.support = 0.07})->support, 7U);
  EXPECT_EQ(mine(dataset, {.support = 0.1 + 0.05})->support, 15U);
  EXPECT_EQ(mine(dataset, {.support = 0.15F})->support, 15U);
  EXPECT_EQ(mine(dataset, {.support = 1.0})->support, 100U);
  EXPECT_EQ(mine(dataset, {.support = 1e-9})->support, 1U);
  EXPECT_EQ(mine(dataset, {.support = 1})->support, 1U);
}

TEST(Library, MatchesAsTheOracleDoes) {
  const test::TestGraphs graphs = random_graphs(3, false);
  internal::Random random(1);
  test::TestGraphs patterns(12);
  for (test::TestGraph& pattern : patterns) {
    pattern = test::random_graph({3, 2, 2, 1, false, true}, random);
  }
  std::map<std::pair<std::size_t, std::size_t>, std::set<std::vector<std::uint32_t>>> found;
  match(dataset_of(patterns), dataset_of(graphs), {.embeddings = 1000}, [&](const Match& match) {
    for (const Embedding& embedding : match.embeddings) {
      found[{match.pattern, match.graph}].insert(embedding.vertices);
    }
  });
  EXPECT_FALSE(found.empty());
  for (std::size_t pattern = 0; pattern < patterns.size(); ++pattern) {
    for (std::size_t graph = 0; graph < graphs.size(); ++graph) {
      EXPECT_EQ((found[{pattern, graph}]),
                embeddings_oracle(patterns[pattern], graphs[graph], false));
    }
  }
}

TEST(Library, CountsATemplateFromMemoryWithOrWithoutLabels) {
  const Dataset network =
      dataset_of({{{"A", "B", "B", "B", "C"}, {{0, 1}, {0, 2}, {0, 3}, {0, 4}}}});
  const auto copies = [&](const std::vector<std::string>& labels) {
    const Templates templates(dataset_of({{labels, {{0, 1}, {1, 2}}}}));
    return count(network, templates, {.error = 0.02, .per_vertex = true})->counts[0];
  };
  EXPECT_NEAR(copies({"B", "A", "B"})->estimate, 3, 0.2);
  const Result<Count> any = copies({"0", "0", "0"});
  EXPECT_NEAR(any->estimate, 6, 0.4);
  EXPECT_NEAR(any->per_vertex.at(0), any->estimate, 1e-9);
}

TEST(Library, GivesBackWhatItHasRead) {
  const test::ScratchFolder folder;
  const Dataset dataset = read(folder.write("in", "t # g\nv 7 A\nv 9 B\ne 9 7 x\ne 7 7 x\n"));
  EXPECT_EQ(test::from_public(dataset.graph(0)), (test::TestGraph{{"A", "B"}, {{0, 1, "x"}}}));
  EXPECT_EQ(dataset.graph_id(0), "g");
  EXPECT_EQ(dataset.vertex_id(0, 1), "9");
  EXPECT_EQ(dataset.info().self_loops, 1U);
  EXPECT_THROW(dataset.graph(1), UsageError);
  EXPECT_THROW(dataset.vertex_id(0, 2), UsageError);
}

TEST(Library, ChecksOptionsAndNamesTheirFields) {
  const Dataset dataset = dataset_of({test::path(3), test::path(3)});
  const auto refusal = [&](const MiningOptions& options) {
    return failure_of<UsageError>([&] { mine(dataset, options); });
  };
  const UsageError error = refusal({.support = 1, .min_edges = 3, .max_edges = 2});
  EXPECT_THAT(error.what(), HasSubstr("min_edges=3 exceeds max_edges=2"));
  EXPECT_THAT(error.message().text([](std::string_view field, std::string_view value) {
    return "<" + std::string(field) + ":" + std::string(value) + ">";
  }),
              HasSubstr("<min_edges:3> exceeds <max_edges:2>"));
  EXPECT_THAT(refusal({}).what(), HasSubstr("support is required"));
  EXPECT_THAT(refusal({.support = -1}).what(), HasSubstr("support: "));
  EXPECT_THAT(refusal({.support = 1.5}).what(), HasSubstr("more than 100%"));
  EXPECT_THAT(refusal({.support = 1, .shape = static_cast<Shape>(9)}).what(), HasSubstr("shape: "));
  EXPECT_THAT(refusal({.support = 1, .lower_bounds = true}).what(), HasSubstr("is for a network"));
  EXPECT_THAT(refusal({.support = 1, .checkpoint = "x"}).what(), HasSubstr("distribute=data"));
  EXPECT_THAT(refusal({.revision = 99, .support = 1}).what(), HasSubstr("later version"));
  EXPECT_THROW(lode::Run({.queue = "other"}), UsageError);
  EXPECT_THROW(lode::Run({.time_limit = 0}), UsageError);
  EXPECT_THROW(dataset_of({}, {.columns = "from,to"}), UsageError);
  EXPECT_THROW(count(dataset, Templates("path:3"), {.confidence = 95}), UsageError);
  EXPECT_THROW(generate({.model = Model::kGnm, .graphs = 5}, "/dev/null"), UsageError);
  EXPECT_THROW(partition(dataset, {}, "/dev/null"), UsageError);
  EXPECT_THROW(match(dataset_of({test::path(2)}, {.directed = true}), dataset, {}, "/dev/null"),
               UsageError);
}

TEST(Library, ErrorsCarryTheFileAndTheLine) {
  const test::ScratchFolder folder;
  const std::string path = folder.write("in", "t\nv 0 A\nv 1 A\ne 0 5 x\n");
  const auto bad_line = failure_of<InputError>([&] { read(path); });
  EXPECT_EQ(bad_line.file(), path);
  EXPECT_EQ(bad_line.line(), 4U);
  EXPECT_EQ(failure_of<InputError>([&] { read(path + "x"); }).line(), 0U);
  EXPECT_EQ(failure_of<OutputError>([&] { return Output(path + "/out"); }).file(), path + "/out");
}

TEST(Library, NeverReplacesItsInput) {
  const test::ScratchFolder folder;
  const std::string text = "t\nv 0 A\nv 1 A\ne 0 1 x\n";
  const std::string path = folder.write("in", text);
  const Dataset dataset = read(path);
  EXPECT_THROW(mine(dataset, {.support = 1}, path), UsageError);
  EXPECT_THROW(convert(dataset, {}, path), UsageError);
  EXPECT_THROW(partition(path, {}, {.partitions = 1}, path), UsageError);
  EXPECT_THROW(write_counts(count(dataset, Templates("path:2")), CountFormat::kTable, path),
               UsageError);
  EXPECT_THROW(mine(dataset, {.support = 1}, lode::Run({.trace = path})), UsageError);
  EXPECT_EQ(content_of(path), text);

  const std::string tudataset = folder.path() / "TU";
  convert(dataset, {}, Output::folder(tudataset));
  EXPECT_THROW(mine(read(tudataset), {.support = 1}, tudataset + "/TU_A.txt"), UsageError);
  mine(read(tudataset), {.support = 1}, tudataset + "/patterns.txt");

  // A Run may write a file again, and read it, once the earlier Output is committed.
  const lode::Run run;
  const Output first(path + ".out", run);
  EXPECT_THROW(Output(path + ".out", run), UsageError);
  mine(dataset, {.support = 1}, first, run);
  EXPECT_THROW(mine(dataset, {.support = 1}, first, run), UsageError);
  mine(dataset, {.support = 1, .min_edges = 0}, Output(path + ".out", run), run);
  EXPECT_EQ(read(path + ".out", {}, run).info().graphs, 2U);
}

TEST(Library, AFailedOrStoppedJobLeavesNothingForTheNext) {
  const test::ScratchFolder folder;
  const std::string path = folder.write("out", "older");
  const Dataset dataset = dataset_of({test::path(3)});
  const Output output(path);
  EXPECT_THROW(generate({.graphs = 3, .planted = "/dev/full"}, output), OutputError);
  EXPECT_THROW(mine(dataset, {.support = 1}, output), UsageError);
  const lode::Run expired({.time_limit = 1e-9});
  EXPECT_THROW(mine(dataset, {.support = 1}, path, expired), Stopped);
  EXPECT_THROW(convert(dataset, {}, path, expired), Stopped);
  EXPECT_THROW(write_counts(nullptr, CountFormat::kTable, path), UsageError);
  EXPECT_EQ(content_of(path), "older");
}

TEST(Library, MaxPatternsEndsOneJobAndLeavesTheRunUsable) {
  const lode::Run run({.threads = 3});
  for (int job = 0; job < 2; ++job) {
    int calls = 0;
    const auto result = mine(
        endless_database(), {.support = 2, .max_patterns = 300}, [&](const Pattern&) { ++calls; },
        run);
    EXPECT_EQ(calls, 300);
    EXPECT_EQ(result->patterns, 300U);
    EXPECT_EQ(result->run->stop_reason, StopReason::kMaxPatterns);
  }
}

TEST(Library, ALimitOrAStopGivesAPartialResult) {
  const Dataset dataset = endless_database();
  EXPECT_EQ(mine(dataset, {.support = 2}, lode::Run({.time_limit = 0.05}))->run->stop_reason,
            StopReason::kTimeLimit);
  EXPECT_EQ(mine(dataset, {.support = 2}, lode::Run({.memory_limit = 1}))->run->stop_reason,
            StopReason::kMemoryLimit);

  std::stop_source stop;
  std::vector<Progress::Stage> stages;
  const lode::Run run({.stop = stop.get_token(), .on_progress = [&](const Progress& progress) {
                         stages.push_back(progress.stage);
                         if (progress.patterns > 0) stop.request_stop();
                       }});
  const auto result = mine(dataset, {.support = 2}, run);
  EXPECT_FALSE(result->run->complete);
  EXPECT_GT(result->patterns, 0U);
  EXPECT_EQ(stages.front(), Progress::Stage::kMiningDatabase);
  EXPECT_EQ(stages.back(), Progress::Stage::kIdle);
  EXPECT_THROW(make_dataset({.graphs = test::to_public({test::path(2)})}, {}, run), Stopped);
}

TEST(Library, PassesOnWhatCallbacksThrow) {
  const Dataset dataset = endless_database();
  const auto fail = [](const auto&...) { throw std::domain_error("mine"); };
  EXPECT_THROW(mine(dataset, {.support = 2}, fail), std::domain_error);
  EXPECT_THROW(mine(dataset, {.support = 2}, lode::Run({.on_message = fail})), std::domain_error);
  EXPECT_THROW(mine(dataset, {.support = 2}, lode::Run({.on_progress = fail})), std::domain_error);
  const lode::Run run;
  EXPECT_THROW(mine(
                   dataset, {.support = 2},
                   [&](const Pattern&) { mine(dataset, {.support = 2}, run); }, run),
               UsageError);
}

TEST(Library, JobsOnOneDatasetMayRunAtOnce) {
  const Dataset dataset = endless_database();
  const auto patterns = [&] {
    return mine(dataset, {.support = 2, .max_edges = 6}, lode::Run({.threads = 2}))->patterns;
  };
  const std::uint64_t expected = patterns();
  std::vector<std::jthread> threads(3);
  for (std::jthread& thread : threads) {
    thread = std::jthread([&] { EXPECT_EQ(patterns(), expected); });
  }
}

}  // namespace
}  // namespace lode
