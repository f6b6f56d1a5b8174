// Parallel's public loops: they time the stages if anyone asks, and leave the rest to oneTBB.

#include <algorithm>
#include <mutex>

#include "core/base/parallel.h"

namespace lode::internal {
namespace {

using Clock = std::chrono::steady_clock;

class LoopTimer {
 public:
  Parallel::Step timed_in_parallel(const Parallel::Step& step) {
    return [this, &step](std::size_t i) {
      const Clock::time_point start = Clock::now();
      step(i);
      const LoopTimes::Time time = Clock::now() - start;
      const std::lock_guard lock(mutex_);
      times.parallel_stage += time;
      times.largest_item = std::max(times.largest_item, time);
    };
  }

  LoopTimes finish() {
    times.wall = Clock::now() - start_;
    return times;
  }

  LoopTimes times;

 private:
  std::mutex mutex_;
  Clock::time_point start_ = Clock::now();
};

}  // namespace

void Parallel::for_each(std::size_t count, const Step& body) const {
  if (!on_loop) return run_loop(count, body);
  LoopTimer timer;
  run_loop(count, timer.timed_in_parallel(body));
  on_loop(timer.finish());
}

void Parallel::pipeline(const Source& produce, const Step& transform, const Step& consume) const {
  if (!on_loop) return run_pipeline(produce, transform, consume);
  LoopTimer timer;
  run_pipeline(
      [&](std::size_t slot) {
        const Clock::time_point start = Clock::now();
        const bool more = produce(slot);
        timer.times.first_stage += Clock::now() - start;
        return more;
      },
      timer.timed_in_parallel(transform),
      [&](std::size_t slot) {
        const Clock::time_point start = Clock::now();
        consume(slot);
        timer.times.last_stage += Clock::now() - start;
      });
  on_loop(timer.finish());
}

}  // namespace lode::internal
