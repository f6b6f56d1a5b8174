#include "core/io/streams/mapped_write_cost.h"

#include <algorithm>
#include <limits>
#include <optional>

#include "core/io/streams/positional_file.h"
#include "core/io/streams/temporary_file.h"
#include "runtime/stats.h"

namespace lode::internal {
namespace {

// The least time, of a few tries, to fill one window of a new file. Empty if a write fails.
std::optional<Nanoseconds> time_to_fill(bool (PositionalFile::*write)(std::uint64_t,
                                                                      std::string_view)) {
  constexpr int kTries = 3;
  const std::string block(std::size_t{128} << 10, 'x');
  Nanoseconds least = std::numeric_limits<Nanoseconds>::max();
  for (int i = 0; i < kTries; ++i) {
    const Descriptor descriptor = open_temporary_file();
    if (!descriptor.valid()) return std::nullopt;
    PositionalFile file(descriptor.get());
    const Nanoseconds start = clock_now();
    for (std::size_t offset = 0; offset < PositionalFile::kWindowBytes; offset += block.size()) {
      if (!(file.*write)(offset, block)) return std::nullopt;
    }
    if (!file.trim(PositionalFile::kWindowBytes)) return std::nullopt;
    least = std::min(least, clock_now() - start);
  }
  return least;
}

}  // namespace

std::uint64_t measure_mapped_write_percent() {
  // A trace cannot hold more. It is reached where a hypervisor makes new pages costly to touch.
  constexpr std::uint64_t kMostTracedPercent = 1000;
  // Mappings go first, as they respect a limit on file sizes without raising SIGXFSZ.
  const std::optional<Nanoseconds> mapped = time_to_fill(&PositionalFile::write_mapped);
  if (!mapped) return 0;
  const std::optional<Nanoseconds> called = time_to_fill(&PositionalFile::write);
  if (!called) return 0;
  return std::clamp<std::uint64_t>(100 * *mapped / (*called + 1), 1, kMostTracedPercent);
}

}  // namespace lode::internal
