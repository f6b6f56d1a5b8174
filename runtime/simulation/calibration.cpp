#include "runtime/simulation/calibration.h"

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>

namespace lode::internal {
namespace {

constexpr int kRounds = 31;

Nanoseconds median(std::vector<Nanoseconds> samples) {
  if (samples.empty()) return 0;
  std::ranges::sort(samples);
  return samples[samples.size() / 2];
}

Nanoseconds thread_cost() {
  std::vector<Nanoseconds> samples;
  for (int round = 0; round < kRounds; ++round) {
    const Nanoseconds start = clock_now();
    const std::jthread thread([] {});
    samples.push_back(clock_now() - start);
  }
  return median(samples);
}

void measure_wake_ups(Overheads& overheads) {
  std::mutex mutex;
  std::condition_variable wake_up;
  int rounds_begun = 0;
  std::atomic<Nanoseconds> woken_at = 0;
  // Stands for a queue: a lock, and memory on other cache lines that the other thread wrote last.
  alignas(128) std::mutex queue_mutex;
  alignas(128) std::atomic<int> queue_size = 0;
  const auto use_queue = [&] {
    const std::lock_guard lock(queue_mutex);
    ++queue_size;
  };
  const std::jthread sleeper([&] {
    for (int round = 1; round <= kRounds; ++round) {
      std::unique_lock lock(mutex);
      wake_up.wait(lock, [&] { return rounds_begun == round; });
      const Nanoseconds now = clock_now();
      use_queue();
      woken_at = now;
    }
  });
  std::vector<Nanoseconds> signals;
  std::vector<Nanoseconds> wakes;
  std::vector<Nanoseconds> locks;
  for (int round = 1; round <= kRounds; ++round) {
    std::this_thread::sleep_for(std::chrono::microseconds(200));
    const Nanoseconds start = clock_now();
    {
      const std::lock_guard lock(mutex);
      rounds_begun = round;
    }
    wake_up.notify_one();
    signals.push_back(clock_now() - start);
    while (woken_at < start) std::this_thread::yield();
    wakes.push_back(woken_at - start);
    const Nanoseconds before_lock = clock_now();
    use_queue();
    locks.push_back(clock_now() - before_lock);
  }
  overheads.signal = median(signals);
  overheads.wake = median(wakes);
  overheads.lock = median(locks);
}

}  // namespace

Overheads measure_overheads(const OverheadSamples& samples) {
  Overheads overheads{.hand_over = median(samples.hand_overs),
                      .task = median(samples.tasks),
                      .thread = thread_cost()};
  measure_wake_ups(overheads);
  return overheads;
}

}  // namespace lode::internal
