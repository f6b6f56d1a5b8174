#pragma once

namespace lode::internal {

// Prefetches one cache line. GCC drops calls to a function that only prefetches, as it sees no
// effect. The empty asm statement prevents that.
[[gnu::always_inline]] inline void fetch_soon(const void* place) {
  __builtin_prefetch(place);
  asm volatile("");
}

}  // namespace lode::internal
