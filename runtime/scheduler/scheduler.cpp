#include "runtime/scheduler/scheduler.h"

#include "runtime/scheduler/thread_pool.h"
#include "runtime/scheduler/worker.h"

#include <optional>

namespace lode::internal {
namespace {

SchedulerStats run_on_pool(TaskPtr root, const RuntimeOptions& options) {
  const Nanoseconds start = clock_now();
  const bool tracing = options.trace != nullptr;
  Team team(options);
  std::deque<Worker> workers;
  for (unsigned i = 0; i < options.threads; ++i) workers.emplace_back(team, i, tracing);
  RecordedNode root_node;
  root->origin = {0, 0, tracing ? &root_node : nullptr};
  {
    const std::stop_callback on_stop(options.stop, [&] { team.cancel(); });
    team.backend().run(std::move(root), workers);
  }
  team.rethrow_failure();

  SchedulerStats stats{.complete = !team.lost_work()};
  for (const Worker& worker : workers) stats.workers.push_back(worker.stats());
  stats.wall = clock_now() - start;
  if (tracing) {
    options.trace->searches.push_back(flatten(root_node));
    for (Worker& worker : workers) worker.recorder().add_samples_to(options.trace->samples);
  }
  return stats;
}

}  // namespace

SchedulerStats run_tasks(TaskPtr root, const RuntimeOptions& options) {
  const Nanoseconds start = clock_now();
  std::optional<ThreadPool> own_pool;
  RuntimeOptions pooled = options;
  if (pooled.pool == nullptr) pooled.pool = &own_pool.emplace(options);
  SchedulerStats stats = run_on_pool(std::move(root), pooled);
  // Building the trace is no part of the run, so its time must not count as serial work either.
  if (options.trace != nullptr) options.trace->recorded_time += clock_now() - start;
  return stats;
}

}  // namespace lode::internal
