#pragma once

#include "runtime/simulation/trace.h"

namespace lode::internal {

// The medians of a traced run's samples, and of a few milliseconds of experiments with a second
// thread on this machine.
Overheads measure_overheads(const OverheadSamples& samples);

// The time that the system takes to end a process that holds so much memory, from an experiment.
Nanoseconds estimate_exit_time(std::uint64_t resident_bytes);

}  // namespace lode::internal
