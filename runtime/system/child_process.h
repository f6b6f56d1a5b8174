#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <stop_token>

namespace lode::internal {

// Runs `work` in a copy of this process, for a library that prints, raises signals or cannot be
// stopped. Its output is discarded, and no signal is blocked or handled in it. `work` fills the
// bytes that it is given, and those are copied to `result`. Returns false if it fails, dies or is
// stopped. It may allocate memory, but must take no lock that another thread could hold.
bool run_in_child_process(const std::function<bool(std::span<std::byte>)>& work,
                          std::span<std::byte> result, const std::stop_token& stop);

}  // namespace lode::internal
