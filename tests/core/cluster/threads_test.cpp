// The cluster layer's own threads, on ranks that ThreadSanitizer can see.

#include <gtest/gtest.h>

#include <set>

#include "core/api/src/dispatch/miner_choice.h"
#include "core/cluster/output/shared_writer.h"
#include "core/io/streams/line_reader.h"
#include "tests/support/ranks.h"
#include "tests/support/thread_ranks.h"

namespace lode::internal::test {
namespace {

// The records of a pattern file without their ids, which must count upwards.
std::multiset<std::string> records_in(const std::string& path) {
  TextSource source(open_file(path, {}), "");
  std::multiset<std::string> records;
  for (LineReader lines(source); lines.next();) {
    const std::string opening = "{\"id\":" + std::to_string(records.size()) + ",";
    EXPECT_TRUE(lines.text().starts_with(opening)) << lines.text();
    records.emplace(lines.text().substr(opening.size()));
  }
  return records;
}

struct SharedRun {
  std::uint64_t counted = 0;
  std::uint64_t routes = 0;
};

SharedRun mine_to_file(unsigned ranks, const LoadRequest& request, const std::string& output) {
  SharedRun run;
  ThreadRanks::run(ranks, [&](Cluster& cluster) {
    PhaseStats stats(cluster);
    const DistributionOptions options;
    const DistributedContext distributed{cluster, options, stats};
    const LocalInput input = load_local_input(request, distributed, {2});
    std::optional<OutputFile> file;
    if (cluster.is_root()) file.emplace(output);
    const PatternSyntax syntax(PatternFormat::kJsonLines, input.loaded.graphs);
    const RuntimeOptions runtime{2};
    SharedWriter writer(SharedFile::open(file ? &*file : nullptr, cluster).value(), syntax, cluster,
                        runtime);
    Progress progress;
    run_chosen_miner(
        {input.loaded, input.setting, runtime, MiningJob::OnRanks{input, distributed, false}},
        {.min_support = 3, .max_edges = 7}, &writer, progress);
    writer.finish(true);
    const std::uint64_t routes = cluster.sum({stats.routes_received})[0];
    if (!file) return;
    file->commit();
    EXPECT_EQ(writer.patterns(), progress.patterns());
    run = {progress.patterns(), routes};
  });
  return run;
}

TEST(RanksAsThreads, WriteOneFileAndMoveSubtrees) {
  Random random(5);
  TestGraphs graphs(12);
  for (TestGraph& graph : graphs) graph = random_graph({12, 22, 2, 1, false}, random);
  const ScratchFolder folder;
  LoadRequest request{folder.write("in", to_tve(graphs)), {}, {}, Distribution::kPatterns};
  const std::string plain = folder.path() / "out";
  const std::string packed = folder.path() / "out.gz";
  mine_to_file(1, request, plain);
  const std::multiset<std::string> expected = records_in(plain);
  ASSERT_GT(expected.size(), 3000);

  // Whether a request comes in time is up to the system, so the run may have to be repeated.
  SharedRun run;
  for (int attempt = 0; attempt < 50 && run.routes == 0; ++attempt) {
    run = mine_to_file(3, request, packed);
    EXPECT_TRUE(records_in(packed) == expected);
    EXPECT_EQ(run.counted, expected.size());
  }
  EXPECT_GT(run.routes, 0);
  request.distribution = Distribution::kData;
  mine_to_file(3, request, plain);
  EXPECT_TRUE(records_in(plain) == expected);
}

}  // namespace
}  // namespace lode::internal::test
