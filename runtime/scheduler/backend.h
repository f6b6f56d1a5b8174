#pragma once

#include <deque>
#include <memory>

#include "runtime/options.h"
#include "runtime/scheduler/task.h"

namespace lode::internal {

class Team;

// Threads, and the way tasks get to them.
class Backend {
 public:
  virtual ~Backend() = default;

  // Returns when every task has ended. Each is passed to Worker::run() of the thread that takes it.
  virtual void run(TaskPtr root, std::deque<Worker>& workers) = 0;
  virtual void push(Worker& worker, TaskPtr task) = 0;
  virtual bool runs_low(unsigned worker) const = 0;
};

// The runtime's own threads, over any of its queue models.
std::unique_ptr<Backend> make_thread_backend(Team& team, ThreadPool& pool);
// oneTBB's scheduler, as a baseline for comparison.
std::unique_ptr<Backend> make_tbb_backend(Team& team, const RuntimeOptions& options);

}  // namespace lode::internal
