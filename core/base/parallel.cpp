#include "core/base/parallel.h"

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <vector>

#include "core/base/error.h"

#ifdef LODE_THREAD_SANITIZER
#include <sanitizer/tsan_interface.h>
#endif

namespace lode::internal {
namespace {

// ThreadSanitizer cannot see the synchronisation inside the oneTBB library. This file is built
// without it, and states each ordering that oneTBB promises; the bodies are still checked.
#ifdef LODE_THREAD_SANITIZER
void happens_before(void* point) { __tsan_release(point); }
void happens_after(void* point) { __tsan_acquire(point); }
#else
void happens_before(void* /*point*/) {}
void happens_after(void* /*point*/) {}
#endif

// Orders a scope after the earlier scopes on the same point.
class InTurn {
 public:
  explicit InTurn(void* point) : point_(point) { happens_after(point_); }
  InTurn(const InTurn&) = delete;
  InTurn& operator=(const InTurn&) = delete;
  ~InTurn() { happens_before(point_); }

 private:
  void* point_;
};

// Exceptions are caught before they reach oneTBB, which would report whichever came first in time
// rather than that of the earliest item.
template <class Work>
std::exception_ptr failure_of(const Work& work) {
  try {
    work();
  } catch (...) {
    return std::current_exception();
  }
  return nullptr;
}

template <class Work>
void run_on(unsigned threads, const Work& work) {
  // oneTBB prints a warning if it is asked for more threads than there are cores.
  tbb::task_arena(std::min(static_cast<int>(threads), tbb::info::default_concurrency()))
      .execute(work);
}

}  // namespace

void Parallel::check_stop() const {
  if (stop.stop_requested()) throw Stopped();
}

void Parallel::run_loop(std::size_t count, const Step& body) const {
  const auto step = [&](std::size_t i) {
    check_stop();
    body(i);
  };
  if (threads == 1 || count <= 1) {
    for (std::size_t i = 0; i < count; ++i) step(i);
    return;
  }
  std::vector<std::exception_ptr> failures(count);
  char start = 0;
  char end = 0;
  happens_before(&start);
  run_on(threads, [&] {
    tbb::parallel_for(std::size_t{0}, count, [&](std::size_t i) {
      happens_after(&start);
      failures[i] = failure_of([&] { step(i); });
      happens_before(&end);
    });
  });
  happens_after(&end);
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

void Parallel::run_pipeline(const Source& produce, const Step& transform,
                            const Step& consume) const {
  const auto next_item = [&](std::size_t slot) {
    check_stop();
    return produce(slot);
  };
  if (threads == 1) {
    while (next_item(0)) {
      transform(0);
      consume(0);
    }
    return;
  }
  // Items leave in order and at most `slots` are under way, so a slot is free when its turn comes.
  const std::size_t slots = pipeline_slots();
  std::vector<std::exception_ptr> failures(slots);
  std::exception_ptr first_failure;
  std::atomic<bool> failed = false;
  std::size_t produced = 0;

  const auto first_stage = [&](tbb::flow_control& flow) {
    const InTurn stage(&produced);
    const std::size_t slot = produced++ % slots;
    const InTurn item(&failures[slot]);
    bool more = !failed;
    if (more) failures[slot] = failure_of([&] { more = next_item(slot); });
    if (!more) flow.stop();
    if (more && failures[slot]) failed = true;
    return slot;
  };
  const auto middle_stage = [&](std::size_t slot) {
    const InTurn item(&failures[slot]);
    if (!failures[slot]) failures[slot] = failure_of([&] { transform(slot); });
    return slot;
  };
  const auto last_stage = [&](std::size_t slot) {
    const InTurn stage(&first_failure);
    const InTurn item(&failures[slot]);
    if (first_failure) return;
    first_failure = failures[slot] ? failures[slot] : failure_of([&] { consume(slot); });
    if (first_failure) failed = true;
  };
  happens_before(&produced);
  run_on(threads, [&] {
    using tbb::filter_mode;
    tbb::parallel_pipeline(
        slots, tbb::make_filter<void, std::size_t>(filter_mode::serial_in_order, first_stage) &
                   tbb::make_filter<std::size_t, std::size_t>(filter_mode::parallel, middle_stage) &
                   tbb::make_filter<std::size_t, void>(filter_mode::serial_in_order, last_stage));
  });
  happens_after(&produced);
  happens_after(&first_failure);
  if (first_failure) std::rethrow_exception(first_failure);
}

}  // namespace lode::internal
