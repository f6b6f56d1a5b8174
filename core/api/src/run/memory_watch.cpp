#include "core/api/src/run/memory_watch.h"

#include <algorithm>
#include <utility>

#include "runtime/memory/usage.h"

namespace lode::internal {

bool MemoryWatch::is_near_limit() {
  // Stopping takes a moment, in which memory goes on growing, and then some room of its own.
  constexpr std::uint64_t kLooksToStop = 3;
  const std::uint64_t resident = resident_memory_bytes();
  const std::uint64_t growth =
      resident - std::min(resident, std::exchange(last_resident_, resident));
  const std::uint64_t reserve = std::clamp(kLooksToStop * growth, limit_ / 10, limit_ / 3);
  if (resident > limit_ / 2) is_short_ = true;
  return resident + reserve > limit_;
}

}  // namespace lode::internal
