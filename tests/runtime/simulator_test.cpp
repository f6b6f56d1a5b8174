#include "runtime/simulation/simulator.h"

#include <gmock/gmock.h>

#include <sstream>

#include "core/base/random.h"
#include "runtime/simulation/trace_text.h"
#include "tests/support/schedulings.h"

namespace lode::internal::test {
namespace {

Trace parse_trace(const std::string& text) {
  TraceParser parser;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) parser.add_line(line);
  return std::move(parser).finish();
}

Trace trace_of(const std::string& nodes, const std::string& preamble = "") {
  return parse_trace("lode-trace 1\n" + preamble + "search\n" + nodes + "end\n");
}

std::string repeated(const std::string& text, int count) {
  std::string result;
  for (int i = 0; i < count; ++i) result += text;
  return result;
}

Nanoseconds wall(const Trace& trace, unsigned workers, const Scheduling& scheduling = {}) {
  return simulate(trace, scheduling, Neighbourhoods::flat(workers)).searches.wall;
}

constexpr Scheduling kFullSplit{.split = SplitPolicy::full()};

TEST(Simulator, AChainGainsNothing) {
  const Trace chain = trace_of(repeated("n 1 3 / 7\n", 99) + "n 0 3 / 7\n");
  EXPECT_EQ(wall(chain, 1), 1000);
  EXPECT_EQ(wall(chain, 16), 1000);
}

TEST(Simulator, EqualLeavesAreSharedEvenly) {
  const Trace fan = trace_of("n 12 / 5\n" + repeated("n 0 / 100\n", 12));
  for (const unsigned workers : {1U, 2U, 3U, 4U, 5U, 12U, 50U}) {
    EXPECT_EQ(wall(fan, workers, kFullSplit), 5 + 100 * ((12 + workers - 1) / workers)) << workers;
  }
}

TEST(Simulator, ABinaryTreeTakesItsDepthOnEnoughWorkers) {
  constexpr Nanoseconds kNode = 1'000'000;
  const Trace tree = trace_of(repeated("n 2 / 1000000\n", 63) + repeated("n 0 / 1000000\n", 64));
  EXPECT_EQ(wall(tree, 1), 127 * kNode);
  EXPECT_EQ(wall(tree, 64), 7 * kNode);
  EXPECT_EQ(wall(tree, 8), (3 + 15) * kNode);  // Three levels reach everyone, with 15 nodes each.
  EXPECT_EQ(wall(tree, 64, {.split = SplitPolicy::to_depth(0)}), (1 + 63) * kNode);
}

TEST(Simulator, ATaskShorterThanTheHeartbeatIsNotSplit) {
  EXPECT_EQ(wall(trace_of(repeated("n 2 / 10\n", 63) + repeated("n 0 / 10\n", 64)), 64), 1270);
}

TEST(Simulator, OnlyDynamicSplittingSharesALoop) {
  const Trace loop = trace_of("n 0 / 5 p8" + repeated(" 100", 8) + " 5\n");
  EXPECT_EQ(wall(loop, 4), 210);
  EXPECT_EQ(wall(loop, 8), 110);
  EXPECT_EQ(wall(loop, 8, kFullSplit), 810);
}

TEST(Simulator, ExclusiveWorkIsDoneInTurn) {
  EXPECT_EQ(wall(trace_of("n 4 /\n" + repeated("n 0 / 100 x30\n", 4)), 4, kFullSplit), 220);
}

TEST(Simulator, ChargesForHandOversLocksAndSleep) {
  const std::string pair = "n 2 / 1000000\nn 0 / 500000\nn 0 / 500000\n";
  EXPECT_EQ(wall(trace_of(pair), 2), 1'500'000);
  EXPECT_EQ(wall(trace_of(pair, "overhead hand-over 7\n"), 2), 1'500'007);
  EXPECT_EQ(wall(trace_of(pair, "overhead task 7\n"), 2), 1'500'014);
  EXPECT_EQ(wall(trace_of(pair, "overhead lock 7\n"), 2), 1'500'014);
  EXPECT_EQ(wall(trace_of(pair, "overhead wake 7\n"), 2), 1'500'007);
  EXPECT_EQ(wall(trace_of(pair, "overhead thread 7\n"), 2), 1'500'007);
}

TEST(Simulator, AddsSerialPhasesAndPipelines) {
  const Trace trace = trace_of("n 0 / 100\n", "serial 50\nloop 200 800 0 0\n");
  EXPECT_EQ(simulate(trace, {}, Neighbourhoods::flat(1)).whole_process, 1150);
  EXPECT_EQ(simulate(trace, {}, Neighbourhoods::flat(2)).whole_process, 650);
  EXPECT_EQ(simulate(trace, {}, Neighbourhoods::flat(100)).whole_process, 350);
}

TEST(Simulator, DoesAllTheWorkOnceUnderEveryConfiguration) {
  Random random(1);
  std::string nodes;
  Nanoseconds work = 0;
  for (std::uint32_t added = 0, announced = 1; added < announced; ++added) {
    const std::uint32_t children =
        announced > 3000 ? 0 : random.below(4) + (announced == added + 1 ? 1 : 0);
    const std::uint32_t cost = random.below(100'000);
    nodes += "n " + std::to_string(children) + " 10 x1 / p3 20 30 " + std::to_string(cost) + "\n";
    announced += children;
    work += 61 + cost;
  }
  const Trace trace = trace_of(nodes);
  const Neighbourhoods machine = Topology::synthetic("pack:2 l3:2 core:4 pu:1").neighbourhoods(16);
  for (const auto& [name, scheduling] : all_schedulings()) {
    if (scheduling.queue == QueueModel::kTbb) continue;
    const SchedulerStats run = simulate(trace, scheduling, machine).searches;
    WorkerStats total;
    for (const WorkerStats& worker : run.workers) total.add(worker);
    EXPECT_EQ(total.busy, work) << name;
    EXPECT_GE(run.wall, work / 16) << name;
    EXPECT_LE(run.wall, scheduling.split.is_dynamic() ? work / 6 : work) << name;
  }
}

TEST(Simulator, ChargesForEachEmptyQueueThatAThiefLooksAt) {
  const std::string nodes = "n 2 /\nn 0 / 1000\nn 0 / 1000\n";
  EXPECT_EQ(wall(trace_of(nodes), 8, kFullSplit), 1000);
  EXPECT_GT(wall(trace_of(nodes, "overhead probe 100\n"), 8, kFullSplit), 1000);
  EXPECT_EQ(wall(trace_of(nodes, "overhead probe 100\n"), 1), 2000);
}

TEST(Simulator, WritesWaitForEachOtherUnlessThereAreMappings) {
  const std::string nodes = "n 4 /\n" + repeated("n 0 / w1000\n", 4);
  EXPECT_EQ(wall(trace_of(nodes), 4, kFullSplit), 4000);
  EXPECT_EQ(wall(trace_of(nodes, "overhead mapped-write 180\n"), 4, kFullSplit), 1800);
  EXPECT_EQ(wall(trace_of(nodes, "overhead mapped-write 180\n"), 1), 4000);
}

TEST(Simulator, ALoopIsAsSlowAsItsSerialStagesOrItsLargestItem) {
  const auto time = [](const std::string& loop, unsigned workers) {
    return simulate(parse_trace("lode-trace 2\nserial 5\n" + loop + "end\n"), {},
                    Neighbourhoods::flat(workers))
               .whole_process -
           5;
  };
  const std::string even = "items\n" + repeated("i 0 100 0 0 0\n", 8);
  EXPECT_EQ(time(even, 1), 800);
  EXPECT_EQ(time(even, 3), 300);
  EXPECT_EQ(time(even + "i 0 1000 0 0 0\n", 8), 1100);
  EXPECT_EQ(time("items\n" + repeated("i 0 100 0 50 0\n", 8), 8), 500);
  EXPECT_EQ(time("pipeline\n" + repeated("i 30 100 0 0 0\n", 8), 8), 340);
  EXPECT_EQ(time("pipeline\n" + repeated("i 0 100 30 0 0\n", 8), 8), 340);
  EXPECT_EQ(time("pipeline\n" + repeated("i 10 100 30 0 0\n", 8), 1), 1120);
}

TEST(TraceText, IsWrittenAsItIsRead) {
  const std::string text =
      "lode-trace 2\noverhead hand-over 1\noverhead task 2\noverhead lock 3\noverhead signal 4\n"
      "overhead wake 5\noverhead thread 6\noverhead probe 7\noverhead mapped-write 180\nserial 7\n"
      "pipeline\ni 8 9 10 11 12\nitems\ni 0 1 0 0 0\n"
      "search\nn 2 / 1 p2 2 3 4\nn 0 5 x6 7 / 8 w2\nn 0 9 / 10\nsearch\nn 0 /\nend\n";
  std::string written;
  write_trace(parse_trace(text), [&](std::string_view block) { written += block; });
  EXPECT_EQ(written, text);
  for (std::size_t size = 0; size + 1 < text.size(); ++size) {
    EXPECT_THROW(parse_trace(text.substr(0, size)), TraceError) << size;
  }
}

TEST(TraceText, RefusesWhatIsMalformed) {
  for (const char* nodes :
       {"n 4000000000 /\n", "n 0 /\nn 0 /\n", "n 0 1\n", "n 0 / p3 1 2\n", "n 0 / -1\n",
        "n 0 / / 1\n", "n 0 / 1152921504606846976 1\n", "", "what\n", "n 0 /\ni 1 2 3 4 5\n"}) {
    EXPECT_THROW(trace_of(nodes), TraceError) << nodes;
  }
  EXPECT_THAT([] { parse_trace("lode-trace 3\nend\n"); },
              testing::ThrowsMessage<TraceError>(testing::HasSubstr("version 3")));
}

}  // namespace
}  // namespace lode::internal::test
