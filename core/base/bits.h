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

// A word in which just the lowest `count` bits are set. `count` must be less than its width.
template <class Word>
constexpr Word low_bits(std::uint32_t count) {
  return (Word{1} << count) - 1;
}

// All the bits below `bit`, which must have just one set.
template <class Word>
constexpr Word mask_below(Word bit) {
  return bit - 1;
}

template <class Word>
constexpr Word without_lowest_bit(Word word) {
  return word & (word - 1);
}

// The next smaller subset of `set`. Starting from `set` itself, this reaches every subset.
constexpr std::uint32_t next_subset(std::uint32_t subset, std::uint32_t set) {
  return (subset - 1) & set;
}

// Maps a hash to a number below `bound`, by a multiplication instead of a division.
constexpr std::uint32_t scale_to_range(std::uint64_t hash, std::uint32_t bound) {
  return static_cast<std::uint32_t>((hash >> 32) * bound >> 32);
}

}  // namespace lode::internal
