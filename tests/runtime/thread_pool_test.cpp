#include "runtime/scheduler/thread_pool.h"

#include <gtest/gtest.h>
#include <unistd.h>

#include <latch>
#include <mutex>
#include <set>

#include "runtime/scheduler/each_item.h"
#include "runtime/scheduler/loops.h"
#include "tests/support/schedulings.h"

namespace lode::internal::test {
namespace {

TEST(ThreadPool, TheSameThreadsServeEveryStepUnderEachQueueModel) {
  for (const auto& [name, scheduling] : all_schedulings()) {
    RuntimeOptions options{.threads = 4, .scheduling = scheduling};
    ThreadPool pool(options);
    options.pool = &pool;
    const LoopRunner loops{options.threads, &pool, nullptr};
    std::mutex mutex;
    std::set<pid_t> threads;
    std::size_t visits = 0;
    const auto visit = [&](std::size_t /*item*/) {
      std::this_thread::yield();
      const std::lock_guard lock(mutex);
      threads.insert(::gettid());
      ++visits;
    };
    for (int round = 0; round < 20; ++round) {
      loops.for_each(10, visit);
      run_each_item(
          10, [&](std::size_t item, Worker&) { visit(item); }, options);
      int produced = 0;
      loops.pipeline([&](std::size_t) { return produced++ < 10; }, visit, [](std::size_t) {});
    }
    EXPECT_EQ(visits, 600) << name;
    // oneTBB may lend other threads of its own to an arena.
    if (scheduling.queue != QueueModel::kTbb) {
      EXPECT_LE(threads.size(), 4) << name;
    }
  }
}

TEST(ThreadPool, EveryThreadJoinsAStepThatWaitsForIt) {
  ThreadPool pool({.threads = 9});
  for (const unsigned threads : {3U, 9U, 1U, 9U}) {
    std::latch everyone(threads);
    std::vector<int> calls(9);
    pool.run(
        threads,
        [&](unsigned thread) {
          ++calls[thread];
          everyone.arrive_and_wait();
        },
        [](const std::exception_ptr&) { ADD_FAILURE(); });
    for (unsigned thread = 0; thread < 9; ++thread) {
      EXPECT_EQ(calls[thread], thread < threads ? 1 : 0);
    }
  }
}

}  // namespace
}  // namespace lode::internal::test
