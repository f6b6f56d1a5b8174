#pragma once

#include <chrono>
#include <thread>

namespace lode::internal {

// This is about what a large team loses by falling asleep, as its threads wake each other in turn.
// Spinning for that long first keeps any wait within twice its least possible cost.
inline constexpr std::chrono::microseconds kSpinTime{250};

// Polls `ready` for kSpinTime at most. It yields, because threads may outnumber cores.
template <class Ready>
bool spin_until(const Ready& ready) {
  if (ready()) return true;
  const auto deadline = std::chrono::steady_clock::now() + kSpinTime;
  do {
    std::this_thread::yield();
    if (ready()) return true;
  } while (std::chrono::steady_clock::now() < deadline);
  return false;
}

}  // namespace lode::internal
