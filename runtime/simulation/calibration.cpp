#include "runtime/simulation/calibration.h"

#include <sys/mman.h>

#include <array>
#include <atomic>
#include <condition_variable>
#include <cstring>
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
  // These stand for the sizes of many queues, which a thief reads one after another.
  struct alignas(128) OtherSize {
    std::atomic<int> size = 0;
  };
  std::array<OtherSize, 32> others;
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
      for (OtherSize& other : others) ++other.size;
      woken_at = now;
    }
  });
  std::vector<Nanoseconds> signals;
  std::vector<Nanoseconds> wakes;
  std::vector<Nanoseconds> locks;
  std::vector<Nanoseconds> probes;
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
    const Nanoseconds before_probes = clock_now();
    locks.push_back(before_probes - before_lock);
    for (const OtherSize& other : others) static_cast<void>(other.size.load());
    probes.push_back((clock_now() - before_probes) / others.size() + 1);
  }
  overheads.signal = median(signals);
  overheads.wake = median(wakes);
  overheads.lock = median(locks);
  overheads.probe = median(probes);
}

}  // namespace

Overheads measure_overheads(const OverheadSamples& samples) {
  Overheads overheads{.hand_over = median(samples.hand_overs),
                      .task = median(samples.tasks),
                      .thread = thread_cost()};
  measure_wake_ups(overheads);
  return overheads;
}

Nanoseconds estimate_exit_time(std::uint64_t resident_bytes) {
  constexpr std::size_t kSampleBytes = std::size_t{32} << 20;
  void* const sample =
      ::mmap(nullptr, kSampleBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (sample == MAP_FAILED) throw std::bad_alloc();
  ::madvise(sample, kSampleBytes, MADV_HUGEPAGE);
  std::memset(sample, 1, kSampleBytes);
  const Nanoseconds start = clock_now();
  ::munmap(sample, kSampleBytes);
  // A process that has next to no memory takes about this long to go.
  constexpr Nanoseconds kEmptyExit = 1'000'000;
  return kEmptyExit + (clock_now() - start) * (resident_bytes >> 20) / (kSampleBytes >> 20);
}

}  // namespace lode::internal
