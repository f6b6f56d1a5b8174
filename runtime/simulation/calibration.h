#pragma once

#include "runtime/simulation/trace.h"

namespace lode::internal {

// The medians of a traced run's samples, and of a few milliseconds of experiments with a second
// thread on this machine.
Overheads measure_overheads(const OverheadSamples& samples);

}  // namespace lode::internal
