#pragma once

#include <memory>
#include <mutex>
#include <utility>

#include "runtime/options.h"
#include "runtime/scheduler/task.h"
#include "runtime/system/topology.h"

namespace lode::internal {

// A worker, real or simulated, as the queues see it. They lock through it, so that a real one can
// count its waits and a simulated one can serve them in virtual time.
class QueueUser {
 public:
  explicit QueueUser(unsigned index) : index_(index) {}
  virtual ~QueueUser() = default;

  unsigned index() const { return index_; }
  virtual std::unique_lock<std::mutex> lock(std::mutex& mutex) = 0;

  // A queue tells of each look that has found it empty, so that the simulator can charge for them.
  void count_empty_probe() { ++empty_probes_; }
  std::uint64_t take_empty_probes() { return std::exchange(empty_probes_, 0); }

 private:
  unsigned index_;
  std::uint64_t empty_probes_ = 0;
};

// Which other workers can take a task that has just been pushed, and so whom to wake.
enum class Reach { kNobody, kSome, kAnyone };

// A queue model. It knows nothing of threads, sleep or time. Calls for different workers may
// overlap.
class TaskQueues {
 public:
  virtual ~TaskQueues() = default;

  virtual Reach push(QueueUser& worker, TaskPtr task) = 0;
  // Null if there is no task that this worker can reach. It can reach all that it has pushed.
  virtual TaskPtr pop(QueueUser& worker) = 0;
  // Whether dynamic splitting should hand over more. It is asked for every search node.
  virtual bool runs_low(unsigned worker) const = 0;
};

// For any model but QueueModel::kTbb, whose queues are oneTBB's own.
std::unique_ptr<TaskQueues> make_queues(const Scheduling& scheduling,
                                        const Neighbourhoods& nearness);

}  // namespace lode::internal
