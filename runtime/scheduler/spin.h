#pragma once

#include <chrono>
#include <thread>

namespace lode::internal {

// About what it costs to fall asleep and be woken, so that a wait never costs twice its best.
inline constexpr std::chrono::microseconds kSpinTime{50};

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
