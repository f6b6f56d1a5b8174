#pragma once

#include <cstdint>

namespace lode::internal {

// Measures what a write through a mapping costs, in percent of a write call, with temporary files
// in $TMPDIR. Returns 0 if mappings are not used there. It takes some tens of milliseconds.
std::uint64_t measure_mapped_write_percent();

}  // namespace lode::internal
