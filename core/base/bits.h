#pragma once

#include <bit>
#include <cstdint>

namespace lode::internal {

// A population count for code that is built for any processor. Without the instruction, the
// compiler's own is a library call, which is slower than adding the bits up in place.
constexpr std::uint32_t count_bits(std::uint64_t word) {
#if defined(__POPCNT__) || !defined(__x86_64__)
  return static_cast<std::uint32_t>(std::popcount(word));
#else
  word -= (word >> 1) & 0x5555555555555555;
  word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333);
  word = (word + (word >> 4)) & 0x0F0F0F0F0F0F0F0F;
  return static_cast<std::uint32_t>((word * 0x0101010101010101) >> 56);
#endif
}

}  // namespace lode::internal
