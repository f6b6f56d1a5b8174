#pragma once

#include <cmath>
#include <cstdint>

namespace lode::internal {

// SplitMix64's finaliser: a bijection in which every bit of the input reaches every output bit.
constexpr std::uint64_t mix_bits(std::uint64_t x) {
  x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9ULL;
  x = (x ^ (x >> 27)) * 0x94D049BB133111EBULL;
  return x ^ (x >> 31);
}

constexpr std::uint64_t pack_pair(std::uint32_t high, std::uint32_t low) {
  return (std::uint64_t{high} << 32) | low;
}

// Seeded random numbers. The standard distributions are avoided because their results differ
// between standard libraries, and a seed should give one data set everywhere.
class Random {
 public:
  // Each stream of a seed is independent, so parallel work can draw one for each item.
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0)
      : state_(mix_bits(mix_bits(seed + kStep) + stream)) {}

  std::uint64_t next() { return mix_bits(state_ += kStep); }
  std::uint32_t below(std::uint32_t bound) { return static_cast<std::uint32_t>(next() % bound); }
  // In [0, 1).
  double uniform() { return static_cast<double>(next() >> 11) * 0x1p-53; }
  double exponential() { return -std::log1p(-uniform()); }

  std::uint32_t poisson(double mean) {
    std::uint32_t arrivals = 0;
    for (double time = exponential(); time < mean; time += exponential()) ++arrivals;
    return arrivals;
  }

 private:
  static constexpr std::uint64_t kStep = 0x9E3779B97F4A7C15ULL;
  std::uint64_t state_;
};

}  // namespace lode::internal
