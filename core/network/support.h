#pragma once

#include <cstdint>
#include <optional>

#include "core/network/problem.h"
#include "runtime/worker.h"

namespace lode {

// The pattern's minimum-image support, or `enough` if that is less. Empty if it is below
// problem.min_support. Idle workers help.
std::optional<std::uint64_t> find_support(const Problem& problem, std::uint64_t enough,
                                          Worker& worker);

}  // namespace lode
