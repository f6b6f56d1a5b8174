#pragma once

namespace lode::internal {

// GCC takes a function that only prefetches for one without effect, and drops the calls to it. The
// empty statement counts as an effect.
[[gnu::always_inline]] inline void fetch_soon(const void* place) {
  __builtin_prefetch(place);
  asm volatile("");
}

}  // namespace lode::internal
