#include "runtime/scheduler/loops.h"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <optional>

#include "runtime/simulation/timed_step.h"

namespace lode::internal {
namespace {

// Keeps the failure of the earliest item, which does not depend on how the threads have run.
class EarliestFailure {
 public:
  template <class Work>
  bool attempt(std::size_t item, const Work& work) {
    try {
      work();
      return true;
    } catch (...) {
      add(item, std::current_exception());
      return false;
    }
  }

  void add(std::size_t item, std::exception_ptr failure) {
    const std::lock_guard lock(mutex_);
    if (item >= item_) return;
    item_ = item;
    failure_ = std::move(failure);
  }

  // Whether this item or an earlier one has failed.
  bool reaches(std::size_t item) const { return item_ <= item; }

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  std::mutex mutex_;
  std::atomic<std::size_t> item_ = SIZE_MAX;
  std::exception_ptr failure_;
};

// Adds the time of `work` to one stage of a traced item, less the steps that are booked apart.
class StageTimer : public TimedStep::Listener {
 public:
  template <class Work>
  static void run(TracedItem* item, Nanoseconds TracedItem::*stage, const Work& work) {
    if (item == nullptr) return work();
    StageTimer timer(*item, stage == &TracedItem::parallel_stage);
    const TimedStep::Listening listening(&timer);
    const Nanoseconds start = clock_now();
    work();
    item->*stage += clock_now() - start - timer.booked_;
  }

 private:
  StageTimer(TracedItem& item, bool is_parallel) : item_(item), is_parallel_(is_parallel) {}

  void end_step(TimedStep::Kind kind, Nanoseconds time) override {
    if (kind != TimedStep::kWait && !is_parallel_) return;
    booked_ += time;
    if (kind == TimedStep::kExclusive) item_.exclusive += time;
    if (kind == TimedStep::kWrite) item_.write += time;
  }

  TracedItem& item_;
  bool is_parallel_;
  Nanoseconds booked_ = 0;
};

// Any thread produces the next item and transforms it. The thread that completes the oldest item
// consumes it, and with it all that were waiting behind it.
class Pipeline {
 public:
  Pipeline(const LoopRunner::Source& produce, const LoopRunner::Step& transform,
           const LoopRunner::Step& consume, std::size_t slots, TracedLoop* trace)
      : produce_(produce), transform_(transform), consume_(consume), slots_(slots), trace_(trace) {}

  void serve() {
    while (const std::optional<std::size_t> item = next_item()) {
      run_stage(*item, &TracedItem::parallel_stage, transform_);
      finish(*item);
    }
  }

  EarliestFailure failure;

 private:
  struct Slot {
    bool is_transformed = false;
    TracedItem times;
  };

  Slot& slot_of(std::size_t item) { return slots_[item % slots_.size()]; }

  template <class Stage>
  void run_stage(std::size_t item, Nanoseconds TracedItem::*time, const Stage& stage) {
    if (failure.reaches(item)) return;
    failure.attempt(item, [&] {
      StageTimer::run(trace_ != nullptr ? &slot_of(item).times : nullptr, time,
                      [&] { stage(item % slots_.size()); });
    });
  }

  std::optional<std::size_t> next_item() {
    const std::lock_guard source_lock(source_mutex_);
    if (has_ended_) return std::nullopt;
    {
      std::unique_lock lock(mutex_);
      slot_freed_.wait(lock, [&] { return produced_ - consumed_ < slots_.size(); });
    }
    has_ended_ = true;
    run_stage(produced_, &TracedItem::first_stage,
              [&](std::size_t slot) { has_ended_ = !produce_(slot); });
    if (has_ended_) return std::nullopt;
    return produced_++;
  }

  void finish(std::size_t item) {
    std::unique_lock lock(mutex_);
    slot_of(item).is_transformed = true;
    if (item != consumed_ || is_consuming_) return;
    is_consuming_ = true;
    for (; slot_of(consumed_).is_transformed; ++consumed_, slot_freed_.notify_one()) {
      lock.unlock();
      run_stage(consumed_, &TracedItem::last_stage, consume_);
      if (trace_ != nullptr) {
        failure.attempt(consumed_, [&] { trace_->items.push_back(slot_of(consumed_).times); });
      }
      lock.lock();
      slot_of(consumed_) = {};
    }
    is_consuming_ = false;
  }

  const LoopRunner::Source& produce_;
  const LoopRunner::Step& transform_;
  const LoopRunner::Step& consume_;
  std::vector<Slot> slots_;
  TracedLoop* trace_;

  std::mutex source_mutex_;
  bool has_ended_ = false;
  std::size_t produced_ = 0;

  std::mutex mutex_;
  std::condition_variable slot_freed_;
  bool is_consuming_ = false;
  std::size_t consumed_ = 0;
};

// Calls `serve` on up to `threads` threads, and adds `traced` to the trace afterwards.
void run_on_threads(const LoopRunner& runner, unsigned threads, const std::function<void()>& serve,
                    EarliestFailure& failure, TracedLoop& traced) {
  const Nanoseconds start = clock_now();
  if (threads == 1) {
    serve();
  } else {
    std::optional<ThreadPool> own_pool;
    ThreadPool& pool =
        runner.pool != nullptr ? *runner.pool : own_pool.emplace(RuntimeOptions{threads});
    pool.run(
        threads, [&](unsigned /*thread*/) { serve(); },
        [&](std::exception_ptr error) { failure.add(0, std::move(error)); });
  }
  failure.rethrow();
  if (runner.trace == nullptr) return;
  runner.trace->recorded_time += clock_now() - start;
  runner.trace->loops.push_back(std::move(traced));
}

}  // namespace

void LoopRunner::for_each(std::size_t count, const Step& body) const {
  if (count == 0) return;
  TracedLoop traced{false, std::vector<TracedItem>(trace != nullptr ? count : 0)};
  EarliestFailure failure;
  std::atomic<std::size_t> next = 0;
  // An item that has been claimed always runs, as a later one may be waiting for it.
  const auto serve = [&] {
    for (std::size_t item = 0; !failure.reaches(count) && (item = next++) < count;) {
      failure.attempt(item, [&] {
        StageTimer::run(trace != nullptr ? &traced.items[item] : nullptr,
                        &TracedItem::parallel_stage, [&] { body(item); });
      });
    }
  };
  run_on_threads(*this, static_cast<unsigned>(std::min<std::size_t>(threads, count)), serve,
                 failure, traced);
}

void LoopRunner::pipeline(const Source& produce, const Step& transform, const Step& consume) const {
  TracedLoop traced{true, {}};
  Pipeline pipeline(produce, transform, consume, pipeline_slots(threads),
                    trace != nullptr ? &traced : nullptr);
  run_on_threads(
      *this, threads, [&] { pipeline.serve(); }, pipeline.failure, traced);
}

}  // namespace lode::internal
