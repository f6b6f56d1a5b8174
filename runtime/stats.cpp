#include "runtime/stats.h"

namespace lode::internal {

void WorkerStats::add(const WorkerStats& more) {
  busy += more.busy;
  tasks += more.tasks;
  steals += more.steals;
  failed_steals += more.failed_steals;
  lock_waits += more.lock_waits;
  lock_wait += more.lock_wait;
  bytes_handed_over += more.bytes_handed_over;
  arena_peak_bytes = std::max(arena_peak_bytes, more.arena_peak_bytes);
  for (std::size_t i = 0; i < task_sizes.buckets.size(); ++i) {
    task_sizes.buckets[i] += more.task_sizes.buckets[i];
  }
}

void SchedulerStats::append(const SchedulerStats& later) {
  complete = complete && later.complete;
  wall += later.wall;
  workers.resize(std::max(workers.size(), later.workers.size()));
  for (std::size_t i = 0; i < later.workers.size(); ++i) workers[i].add(later.workers[i]);
}

}  // namespace lode::internal
