#pragma once

#include <algorithm>

#include "runtime/simulation/trace.h"

namespace lode::internal {

// The output file in virtual time. The system takes one write call on a file at a time. A worker
// that finds another's call under way copies through a mapping, which costs more but waits for
// nobody. Where there are no mappings, it waits.
class VirtualFile {
 public:
  struct Write {
    Nanoseconds wait;
    Nanoseconds work;
  };

  explicit VirtualFile(const Overheads& overheads) : mapped_percent_(overheads.mapped_write) {}

  Write write(Nanoseconds now, Nanoseconds time) {
    if (free_at_ > now && mapped_percent_ > 0) return {0, time / 100 * mapped_percent_};
    const Nanoseconds start = std::max(now, free_at_);
    free_at_ = start + time;
    return {start - now, time};
  }

 private:
  std::uint64_t mapped_percent_;
  Nanoseconds free_at_ = 0;
};

}  // namespace lode::internal
