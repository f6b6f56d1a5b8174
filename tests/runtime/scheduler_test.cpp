#include "runtime/scheduler/scheduler.h"

#include <gtest/gtest.h>
#include <sched.h>

#include <algorithm>
#include <functional>
#include <latch>
#include <thread>

#include "core/base/random.h"
#include "runtime/scheduler/tree_search.h"
#include "tests/support/schedulings.h"

namespace lode::internal::test {
namespace {

using Children = std::vector<std::vector<std::size_t>>;
using Visit = std::function<void(std::size_t node, Worker&)>;

Children random_tree(std::uint32_t nodes, std::uint64_t seed) {
  Random random(seed);
  Children children(nodes);
  for (std::uint32_t node = 1; node < nodes; ++node) children[random.below(node)].push_back(node);
  return children;
}

class VisitTask : public Task {
 public:
  VisitTask(const Children& children, const Visit& visit, std::size_t node)
      : children_(&children), visit_(&visit), path_{node} {}

  void run(Worker& worker) override {
    worker_ = &worker;
    search_tree(worker, *this);
  }

  std::size_t open() {
    (*visit_)(path_.back(), *worker_);
    return (*children_)[path_.back()].size();
  }
  void enter(std::size_t child) { path_.push_back((*children_)[path_.back()][child]); }
  void leave() { path_.pop_back(); }
  auto new_task(std::size_t /*level*/) const {
    return std::make_unique<VisitTask>(*children_, *visit_, 0);
  }
  void fill(VisitTask& task, std::size_t level, std::size_t child) const {
    task.path_[0] = (*children_)[path_[level]][child];
  }

 private:
  const Children* children_;
  const Visit* visit_;
  std::vector<std::size_t> path_;
  Worker* worker_ = nullptr;
};

SchedulerStats visit_tree(const Children& children, const RuntimeOptions& options,
                          const Visit& visit) {
  return run_tasks(std::make_unique<VisitTask>(children, visit, 0), options);
}

WorkerStats total_of(const SchedulerStats& run) {
  WorkerStats total;
  for (const WorkerStats& worker : run.workers) total.add(worker);
  return total;
}

class Scheduler : public testing::TestWithParam<unsigned> {};

INSTANTIATE_TEST_SUITE_P(Threads, Scheduler, testing::Values(1, 2, 3, 8, 64));

TEST_P(Scheduler, RunsEveryNodeAndEveryPieceOnce) {
  const Children children = random_tree(1000, GetParam());
  for (const auto& [name, scheduling] : all_schedulings()) {
    std::vector<int> visits(children.size() *
                            3);  // Not atomic, so ThreadSanitizer judges the order.
    const SchedulerStats stats =
        visit_tree(children, {GetParam(), {}, scheduling}, [&](std::size_t node, Worker& worker) {
          worker.for_each(3, [&](std::size_t piece, Worker&) { ++visits[node * 3 + piece]; });
          for (std::size_t piece = 0; piece < 3; ++piece) ++visits[node * 3 + piece];
        });
    EXPECT_TRUE(stats.complete) << name;
    EXPECT_EQ(visits, std::vector<int>(visits.size(), 2)) << name;
    for (const WorkerStats& worker : stats.workers) EXPECT_LE(worker.busy, stats.wall) << name;
  }
}

TEST_P(Scheduler, RethrowsAFailureFromANodeOrAPiece) {
  const Children children = random_tree(200, 1);
  const auto fail_at = [](std::size_t index, std::size_t wanted) {
    if (index == wanted) throw std::range_error("failed");
  };
  const Visit in_node = [&](std::size_t node, Worker&) { fail_at(node, 150); };
  const Visit in_piece = [&](std::size_t, Worker& worker) {
    worker.for_each(100, [&](std::size_t piece, Worker&) { fail_at(piece, 70); });
  };
  for (const auto& [name, scheduling] : all_schedulings()) {
    EXPECT_THROW(visit_tree(children, {GetParam(), {}, scheduling}, in_node), std::range_error)
        << name;
    EXPECT_THROW(visit_tree(children, {GetParam(), {}, scheduling}, in_piece), std::range_error)
        << name;
  }
}

TEST_P(Scheduler, AStopReachesWorkersThatWouldNeverEnd) {
  const Children endless = {{0, 0}};
  for (const auto& [name, scheduling] : all_schedulings()) {
    const std::stop_source stop;
    std::atomic<int> visits = 0;
    const SchedulerStats stats =
        visit_tree(endless, {GetParam(), stop.get_token(), scheduling}, [&](std::size_t, Worker&) {
          if (++visits == 500) stop.request_stop();
        });
    EXPECT_FALSE(stats.complete) << name;
  }
}

TEST_P(Scheduler, TracesTheSameTreeOnAnyThreads) {
  const Children children = random_tree(500, 2);
  Trace trace;
  visit_tree(
      children,
      {.threads = GetParam(), .scheduling = {.split = SplitPolicy::to_depth(1)}, .trace = &trace},
      [](std::size_t node, Worker& worker) {
        worker.for_each(node % 4 + 2, [](std::size_t, Worker&) {});
        const TimedStep step(TimedStep::kExclusive);
      });
  const SearchTrace& search = trace.searches.at(0);
  ASSERT_EQ(search.size(), children.size());
  std::vector<std::size_t> breadth_first{0};
  for (std::size_t i = 0; i < search.size(); ++i) {
    const std::size_t node = breadth_first[i];
    ASSERT_EQ(search.children(i), children[node].size());
    breadth_first.insert(breadth_first.end(), children[node].begin(), children[node].end());
    const std::span<const Step> steps = search.open(i);
    EXPECT_TRUE(steps[1].kind == Step::kLoop && steps[1].value == node % 4 + 2);
    EXPECT_TRUE(steps[steps.size() - 2].kind == Step::kExclusive);
  }
  EXPECT_FALSE(trace.samples.hand_overs.empty());
}

TEST(SplitPolicies, MakeTheTasksThatTheyPromise) {
  // A root, with 3 children at depth 0, 9 at depth 1 and 27 at depth 2. Each node keeps one.
  Children tree(40);
  for (std::size_t node = 1; node < tree.size(); ++node) tree[(node - 1) / 3].push_back(node);
  const auto tasks = [&](SplitPolicy split) {
    return total_of(visit_tree(tree, {.scheduling = {.split = split}}, [](std::size_t, Worker&) {}))
        .tasks;
  };
  EXPECT_EQ(tasks({}), 1);
  EXPECT_EQ(tasks(SplitPolicy::to_depth(0)), 3);
  EXPECT_EQ(tasks(SplitPolicy::to_depth(1)), 9);
  EXPECT_EQ(tasks(SplitPolicy::full()), 27);
}

// Neither run can end unless four workers are at work.
TEST(SchedulerSharing, FeedsEveryWorkerWithChildrenAndWithPieces) {
  std::latch all_in_pieces(4);
  const SchedulerStats stats = visit_tree({{}}, {4}, [&](std::size_t, Worker& worker) {
    worker.for_each(4, [&](std::size_t, Worker&) { all_in_pieces.arrive_and_wait(); });
  });
  for (const WorkerStats& worker : stats.workers) EXPECT_GT(worker.tasks, 0);
  EXPECT_GE(total_of(stats).steals, 3);

  for (const QueueModel queue : {QueueModel::kDistributed, QueueModel::kGlobal,
                                 QueueModel::kHierarchical, QueueModel::kTbb}) {
    std::array<std::atomic<bool>, 4> has_worked{};
    const std::stop_source stop;
    visit_tree({{0, 0}}, {4, stop.get_token(), {queue}}, [&](std::size_t, Worker& worker) {
      has_worked[worker.index()] = true;
      if (std::ranges::all_of(has_worked, [](bool done) { return done; })) stop.request_stop();
      std::this_thread::yield();
    });
  }
}

int allowed_cores() {
  cpu_set_t cores;
  sched_getaffinity(0, sizeof cores, &cores);
  return CPU_COUNT(&cores);
}

TEST(SchedulerPinning, BindsWorkersForTheRunOnly) {
  const int before = allowed_cores();
  for (const QueueModel queue : {QueueModel::kDistributed, QueueModel::kTbb}) {
    visit_tree(random_tree(300, 1), {.threads = 3, .scheduling = {queue}, .pin = true},
               [](std::size_t, Worker&) { EXPECT_EQ(allowed_cores(), 1); });
    EXPECT_EQ(allowed_cores(), before);
  }
}

TEST(SchedulerDepth, IsNotLimitedByTheCallStack) {
  Children chain(300'000);
  for (std::size_t node = 1; node < chain.size(); ++node) chain[node - 1] = {node};
  std::size_t last = 0;
  visit_tree(chain, {2}, [&](std::size_t node, Worker&) { last = node; });
  EXPECT_EQ(last, chain.size() - 1);
}

}  // namespace
}  // namespace lode::internal::test
