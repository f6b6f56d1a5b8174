#include "runtime/memory/pressure.h"

#include <algorithm>
#include <utility>

namespace lode::internal {
namespace {

// Stopping takes some memory of its own: at least this share of the limit, and at most a third.
constexpr std::uint64_t kReserveDivisor = 10;
// It also takes about this many readings, in which memory goes on growing.
constexpr std::uint64_t kReadingsToStop = 3;
// Memory counts as growing for this long after it last did.
constexpr Nanoseconds kGrowthLasts = 30'000'000;

}  // namespace

MemoryPressure::MemoryPressure(std::uint64_t limit, std::uint64_t resident)
    : limit_(limit), last_resident_(resident) {
  const std::uint64_t usable = limit - limit / kReserveDivisor;
  const std::uint64_t room = usable - std::min(usable, resident);
  half_mark_ = usable - room / 2;
  high_mark_ = usable - room / 4;
}

bool MemoryPressure::is_near_limit(std::uint64_t resident, Nanoseconds now) {
  const std::uint64_t growth =
      resident - std::min(resident, std::exchange(last_resident_, resident));
  if (has_saved_.exchange(false)) time_saving_ += now - last_reading_;
  last_reading_ = now;
  if (growth > 0) last_growth_ = now;
  is_short_ = resident > high_mark_ || (resident > half_mark_ && now - last_growth_ < kGrowthLasts);
  // A single step, such as a new thread's first huge pages, is not taken for a trend.
  const std::uint64_t trend = std::min(growth, std::exchange(last_step_, growth));
  const std::uint64_t expected = growth + (kReadingsToStop - 1) * trend;
  return resident + std::clamp(expected, limit_ / kReserveDivisor, limit_ / 3) > limit_;
}

}  // namespace lode::internal
