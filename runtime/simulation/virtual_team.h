#pragma once

#include <deque>
#include <optional>
#include <queue>
#include <unordered_map>
#include <vector>

#include "runtime/queues/task_queues.h"
#include "runtime/simulation/trace.h"
#include "runtime/simulation/virtual_file.h"

namespace lode::internal {

// What simulated workers share: the real queues, and imitations of the clock, of locks and of
// sleep.
class VirtualTeam {
 public:
  struct Event {
    Nanoseconds time;
    unsigned worker;

    bool operator>(const Event& other) const {
      return std::pair(time, worker) > std::pair(other.time, other.worker);
    }
  };

  VirtualTeam(const Overheads& overheads, const Scheduling& scheduling,
              const Neighbourhoods& nearness);

  unsigned size() const { return size_; }
  const Overheads& overheads() const { return overheads_; }
  const SplitPolicy& split() const { return split_; }
  TaskQueues& queues() { return *queues_; }
  VirtualFile& file() { return file_; }

  void schedule(unsigned worker, Nanoseconds time) { events_.push({time, worker}); }
  std::optional<Event> next_event();
  // Whether a worker that has reached `time` must let another act first.
  bool is_ahead(Nanoseconds time) const { return !events_.empty() && events_.top().time < time; }

  // Waits for whatever `resource` stands for, holds it for `duration`, and returns the wait.
  Nanoseconds hold(const void* resource, Nanoseconds now, Nanoseconds duration);

  void fall_idle(unsigned worker, Nanoseconds now) { idle_.push_back({now, worker}); }
  // Lets idle workers know of a new task, and returns what that costs the pusher.
  Nanoseconds announce(Reach reach, Nanoseconds now);
  // When a worker that has waited since `since` notices something that happens `now`.
  Nanoseconds notice_time(Nanoseconds since, Nanoseconds now) const;

  unsigned idle_workers() const { return size_ - busy_; }
  void begin_task() { ++busy_; }
  void end_task(Nanoseconds now) {
    --busy_;
    last_task_end_ = std::max(last_task_end_, now);
  }
  // The time at which the run ends, which includes waking the sleeping workers so that they can
  // exit.
  Nanoseconds end_time() const;

 private:
  static bool is_asleep(Nanoseconds since, Nanoseconds now);

  unsigned size_;
  Overheads overheads_;
  SplitPolicy split_;
  VirtualFile file_{overheads_};
  std::unique_ptr<TaskQueues> queues_;
  std::priority_queue<Event, std::vector<Event>, std::greater<>> events_;
  std::unordered_map<const void*, Nanoseconds> free_at_;
  std::deque<Event> idle_;  // With the time since when, the longest idle first.
  unsigned busy_ = 0;
  Nanoseconds last_task_end_ = 0;
};

}  // namespace lode::internal
