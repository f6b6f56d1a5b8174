#include "runtime/scheduler.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <latch>
#include <thread>

#include "core/base/random.h"
#include "runtime/tree_search.h"

namespace lode::test {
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
    search_tree(worker, *this, open());
  }

  std::size_t enter(std::size_t child) {
    path_.push_back((*children_)[path_.back()][child]);
    return open();
  }
  void leave() { path_.pop_back(); }
  TaskPtr detach(std::size_t level, std::size_t child) {
    return std::make_unique<VisitTask>(*children_, *visit_, (*children_)[path_[level]][child]);
  }

 private:
  std::size_t open() {
    (*visit_)(path_.back(), *worker_);
    return (*children_)[path_.back()].size();
  }

  const Children* children_;
  const Visit* visit_;
  std::vector<std::size_t> path_;
  Worker* worker_ = nullptr;
};

RunStats visit_tree(const Children& children, const RuntimeOptions& options, const Visit& visit) {
  return run_tasks(std::make_unique<VisitTask>(children, visit, 0), options);
}

class Scheduler : public testing::TestWithParam<unsigned> {};

INSTANTIATE_TEST_SUITE_P(Threads, Scheduler, testing::Values(1, 2, 3, 8, 64));

TEST_P(Scheduler, RunsEveryNodeAndEveryPieceOnce) {
  const Children children = random_tree(3000, GetParam());
  std::vector<int> visits(children.size() *
                          5);  // Not atomic, so that ThreadSanitizer judges the order.
  const RunStats stats = visit_tree(children, {GetParam()}, [&](std::size_t node, Worker& worker) {
    worker.for_each(5, [&](std::size_t piece, Worker&) { ++visits[node * 5 + piece]; });
    for (std::size_t piece = 0; piece < 5; ++piece) ++visits[node * 5 + piece];
  });
  EXPECT_TRUE(stats.complete);
  EXPECT_EQ(visits, std::vector<int>(visits.size(), 2));
}

TEST_P(Scheduler, RethrowsAFailureFromANodeOrAPiece) {
  const Children children = random_tree(500, 1);
  const auto fail_at = [](std::size_t index, std::size_t wanted) {
    if (index == wanted) throw std::range_error("failed");
  };
  EXPECT_THROW(
      visit_tree(children, {GetParam()}, [&](std::size_t node, Worker&) { fail_at(node, 400); }),
      std::range_error);
  EXPECT_THROW(visit_tree(children, {GetParam()},
                          [&](std::size_t, Worker& worker) {
                            worker.for_each(
                                100, [&](std::size_t piece, Worker&) { fail_at(piece, 70); });
                          }),
               std::range_error);
}

TEST_P(Scheduler, AStopReachesWorkersThatWouldNeverEnd) {
  const Children endless = {{0, 0}};
  const std::stop_source stop;
  std::atomic<int> visits = 0;
  const RunStats stats =
      visit_tree(endless, {GetParam(), stop.get_token()}, [&](std::size_t, Worker&) {
        if (++visits == 2000) stop.request_stop();
      });
  EXPECT_FALSE(stats.complete);
}

// Neither run can end unless four workers are at work at once.
TEST(SchedulerSharing, FeedsEveryWorkerWithChildrenAndWithPieces) {
  std::latch all_in_pieces(4);
  const RunStats stats = visit_tree({{}}, {4}, [&](std::size_t, Worker& worker) {
    worker.for_each(4, [&](std::size_t, Worker&) { all_in_pieces.arrive_and_wait(); });
  });
  for (const WorkerStats& worker : stats.workers) EXPECT_GT(worker.tasks, 0);

  std::array<std::atomic<bool>, 4> has_worked{};
  const std::stop_source stop;
  visit_tree({{0, 0}}, {4, stop.get_token()}, [&](std::size_t, Worker& worker) {
    has_worked[worker.index()] = true;
    if (std::ranges::all_of(has_worked, [](bool done) { return done; })) stop.request_stop();
    std::this_thread::yield();
  });
}

TEST(SchedulerDepth, IsNotLimitedByTheCallStack) {
  Children chain(300'000);
  for (std::size_t node = 1; node < chain.size(); ++node) chain[node - 1] = {node};
  std::size_t last = 0;
  visit_tree(chain, {2}, [&](std::size_t node, Worker&) { last = node; });
  EXPECT_EQ(last, chain.size() - 1);
}

}  // namespace
}  // namespace lode::test
