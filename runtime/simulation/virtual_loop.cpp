#include "runtime/simulation/virtual_loop.h"

#include <algorithm>
#include <queue>
#include <tuple>

#include "runtime/scheduler/loops.h"
#include "runtime/simulation/virtual_file.h"

namespace lode::internal {
namespace {

// Does in virtual time what the threads of a LoopRunner do.
class VirtualLoop {
 public:
  VirtualLoop(const TracedLoop& loop, const Overheads& overheads, unsigned workers)
      : items_(loop.items),
        overheads_(overheads),
        workers_(loop.is_pipeline
                     ? workers
                     : static_cast<unsigned>(std::min<std::size_t>(workers, items_.size()))),
        slots_(loop.is_pipeline ? pipeline_slots(workers) : SIZE_MAX),
        lock_(workers_ > 1 ? overheads.lock : 0),
        file_(overheads),
        is_transformed_(items_.size()) {}

  Nanoseconds run() {
    events_.push({0, kArrive, 0});
    Nanoseconds end = 0;
    while (!events_.empty()) {
      const auto [now, action, subject] = events_.top();
      events_.pop();
      // Nobody waits for a thread that arrives after the work is done.
      if (action != kArrive) end = now;
      act(now, action, subject);
    }
    // The caller sleeps until the last helper has left.
    return end + (workers_ > 1 ? overheads_.wake : 0);
  }

 private:
  // The subject of kArrive is a worker, and that of the later actions an item.
  enum Action { kArrive, kClaim, kRunExclusive, kWrite, kFinish, kConsumed };
  using Event = std::tuple<Nanoseconds, Action, std::size_t>;

  void act(Nanoseconds now, Action action, std::size_t subject) {
    switch (action) {
      case kArrive:
        return arrive(now, static_cast<unsigned>(subject));
      case kClaim:
        return claim(now);
      case kRunExclusive:
        if (items_[subject].exclusive > 0) {
          now = exclusive_free_at_ = std::max(now, exclusive_free_at_) + items_[subject].exclusive;
        }
        return events_.push({now, kWrite, subject});
      case kWrite:
        if (items_[subject].write > 0) {
          const VirtualFile::Write write = file_.write(now, items_[subject].write);
          now += write.wait + write.work;
        }
        return events_.push({now, kFinish, subject});
      case kFinish:
        is_transformed_[subject] = true;
        return subject == consumed_ ? consume(now) : claim(now);
      case kConsumed:
        ++consumed_;
        if (waiting_for_slot_ > 0) {
          --waiting_for_slot_;
          events_.push({now + overheads_.wake, kClaim, 0});
        }
        return consumed_ < items_.size() && is_transformed_[consumed_] ? consume(now) : claim(now);
    }
  }

  void arrive(Nanoseconds now, unsigned worker) {
    for (const unsigned child : {first_child_worker(worker), first_child_worker(worker) + 1}) {
      if (child >= workers_) break;
      now += overheads_.signal;
      events_.push({now + overheads_.wake, kArrive, child});
    }
    if (produced_ < items_.size()) events_.push({now, kClaim, 0});
  }

  void claim(Nanoseconds now) {
    if (produced_ == items_.size()) return;
    if (produced_ - consumed_ >= slots_) {
      ++waiting_for_slot_;
      return;
    }
    const TracedItem& item = items_[produced_];
    source_free_at_ = std::max(now, source_free_at_) + lock_ + item.first_stage;
    events_.push({source_free_at_ + item.parallel_stage, kRunExclusive, produced_++});
  }

  void consume(Nanoseconds now) {
    events_.push({now + items_[consumed_].last_stage, kConsumed, consumed_});
  }

  std::span<const TracedItem> items_;
  const Overheads& overheads_;
  unsigned workers_;
  std::size_t slots_;
  Nanoseconds lock_;
  VirtualFile file_;
  std::priority_queue<Event, std::vector<Event>, std::greater<>> events_;
  std::vector<bool> is_transformed_;
  std::size_t produced_ = 0;
  std::size_t consumed_ = 0;
  unsigned waiting_for_slot_ = 0;
  Nanoseconds source_free_at_ = 0;
  Nanoseconds exclusive_free_at_ = 0;
};

}  // namespace

Nanoseconds simulate_loop(const TracedLoop& loop, const Overheads& overheads, unsigned workers) {
  return VirtualLoop(loop, overheads, workers).run();
}

// A pipeline is as slow as its slowest serial stage, or as its work shared evenly; and its last
// item runs partly alone.
Nanoseconds estimate_loop(const SummedLoop& loop, unsigned workers) {
  const Nanoseconds total = loop.first_stage + loop.parallel_stage + loop.last_stage;
  const Nanoseconds largest = std::min(loop.largest_item, total);
  return std::max({loop.first_stage, loop.last_stage, (total - largest) / workers + largest});
}

}  // namespace lode::internal
