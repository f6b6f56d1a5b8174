// The cost of each queue operation, and of the arena against general allocators.

#include <benchmark/benchmark.h>
#include <jemalloc/jemalloc.h>

#include <array>

#include "core/base/random.h"
#include "runtime/scheduler/thread_pool.h"
#include "runtime/scheduler/worker.h"

// The program's malloc is jemalloc's, so the C library's is reached by its own names.
extern "C" void* __libc_malloc(std::size_t bytes);  // NOLINT(bugprone-reserved-identifier)
extern "C" void __libc_free(void* memory);          // NOLINT(bugprone-reserved-identifier)

namespace lode::internal {
namespace {

struct EmptyTask : Task {
  void run(Worker& /*worker*/) override {}
};

// Worker 0 pushes a batch of tasks, and `taker` pops them. Only one of the two is timed.
void time_queue(benchmark::State& state, unsigned taker, bool time_pushes) {
  constexpr std::array kNames = {"distributed", "global", "hierarchical"};
  constexpr std::size_t kBatch = 1024;
  state.SetLabel(kNames.at(static_cast<std::size_t>(state.range(0))));
  const auto queues =
      make_queues({static_cast<QueueModel>(state.range(0))},
                  Topology::synthetic("pack:2 l3:2 core:8 pu:1").neighbourhoods(32));
  ThreadPool pool({});
  Team team({.pool = &pool});
  Worker pusher(team, 0, /*tracing=*/false);
  Worker popper(team, taker, /*tracing=*/false);
  std::vector<TaskPtr> tasks;
  std::int64_t operations = 0;
  for ([[maybe_unused]] auto iteration : state) {
    while (tasks.size() < kBatch) tasks.push_back(std::make_unique<EmptyTask>());
    const Nanoseconds start = clock_now();
    for (; !tasks.empty(); tasks.pop_back()) queues->push(pusher, std::move(tasks.back()));
    const Nanoseconds middle = clock_now();
    while (TaskPtr task = queues->pop(popper)) tasks.push_back(std::move(task));
    state.SetIterationTime(to_seconds(time_pushes ? middle - start : clock_now() - middle));
    operations += static_cast<std::int64_t>(tasks.size());
  }
  state.SetItemsProcessed(operations);
}

void queue_push(benchmark::State& state) { time_queue(state, 0, true); }
void queue_pop(benchmark::State& state) { time_queue(state, 0, false); }
void queue_steal_near(benchmark::State& state) { time_queue(state, 1, false); }
void queue_steal_far(benchmark::State& state) { time_queue(state, 16, false); }
BENCHMARK(queue_push)->DenseRange(0, 2)->UseManualTime();
BENCHMARK(queue_pop)->DenseRange(0, 2)->UseManualTime();
BENCHMARK(queue_steal_near)->DenseRange(0, 2)->UseManualTime();
BENCHMARK(queue_steal_far)->DenseRange(0, 2)->UseManualTime();

// As many blocks as one search node allocates. They have mixed sizes, and are freed together.
constexpr std::size_t kBlocksPerNode = 12;

template <class Allocate, class Release>
void time_allocator(benchmark::State& state, const Allocate& allocate, const Release& release) {
  Random random(1);
  std::array<std::size_t, kBlocksPerNode> sizes{};
  for (std::size_t& size : sizes) size = 16 + random.below(16U << random.below(9));
  std::array<void*, kBlocksPerNode> blocks{};
  for ([[maybe_unused]] auto iteration : state) {
    for (std::size_t i = 0; i < kBlocksPerNode; ++i) blocks[i] = allocate(sizes[i]);
    benchmark::DoNotOptimize(blocks);
    release(blocks);
  }
  state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(kBlocksPerNode));
}

void allocate_from_arena(benchmark::State& state) {
  Arena arena;
  time_allocator(
      state, [&](std::size_t bytes) { return arena.allocate<char>(bytes).data(); },
      [&](const auto&) { arena.release({}); });
}

void allocate_from_jemalloc(benchmark::State& state) {
  time_allocator(
      state, [](std::size_t bytes) { return mallocx(bytes, 0); },
      [](const auto& blocks) {
        for (void* block : blocks) dallocx(block, 0);
      });
}

void allocate_from_system(benchmark::State& state) {
  time_allocator(state, __libc_malloc, [](const auto& blocks) {
    for (void* block : blocks) __libc_free(block);
  });
}
BENCHMARK(allocate_from_arena);
BENCHMARK(allocate_from_jemalloc);
BENCHMARK(allocate_from_system);

}  // namespace
}  // namespace lode::internal
