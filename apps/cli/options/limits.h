#pragma once

#include <atomic>
#include <optional>
#include <string>

#include "apps/cli/options/options.h"
#include "apps/cli/terminal/console.h"
#include "apps/cli/terminal/ranks.h"
#include "apps/cli/terminal/ticker.h"

namespace lode::internal {

struct LimitArguments {
  std::optional<double> seconds;
  std::optional<std::uint64_t> memory_bytes;

  OptionGroup group();
};

// Stops the run when it reaches a limit, for as long as it lives.
class LimitWatch {
 public:
  LimitWatch(const LimitArguments& arguments, Console& console, const Ranks& ranks);

  std::uint64_t memory_bytes() const { return memory_bytes_; }
  // Set from when the memory limit is near.
  const std::atomic<bool>& memory_is_short() const { return memory_is_short_; }
  // For work that has made sure beforehand that its memory fits.
  void trust_memory() { watches_memory_ = false; }

 private:
  void look();

  std::optional<double> seconds_;
  Console& console_;
  std::uint64_t memory_bytes_;
  std::uint64_t last_resident_ = UINT64_MAX;
  std::atomic<bool> watches_memory_ = true;
  std::atomic<bool> memory_is_short_ = false;
  Ticker ticker_;
};

}  // namespace lode::internal
