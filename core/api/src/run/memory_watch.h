#pragma once

#include <atomic>
#include <cstdint>

namespace lode::internal {

// Compares the process's resident memory with a limit, each time that it is asked to.
class MemoryWatch {
 public:
  explicit MemoryWatch(std::uint64_t limit) : limit_(limit) {}

  // True if the job must stop now in order to stay within the limit.
  bool is_near_limit();
  // Set once memory is so short that work should trade speed for it.
  const std::atomic<bool>& is_short() const { return is_short_; }

 private:
  std::uint64_t limit_;
  std::uint64_t last_resident_ = UINT64_MAX;
  std::atomic<bool> is_short_ = false;
};

}  // namespace lode::internal
