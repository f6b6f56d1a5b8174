#pragma once

#include <string>

#include "runtime/options.h"

namespace lode::internal {

// The most threads of a run, and the most workers of a simulation.
inline constexpr unsigned kMostWorkers = 4096;

// The three options that real and simulated runs share, as the user has spelled them.
struct SchedulingNames {
  std::string queue;
  std::string order;
  std::string split;

  // Throws UsageError.
  Scheduling parse() const;
};

}  // namespace lode::internal
