#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

namespace lode::internal {

// A support threshold as the user wrote it: "7" is a count; "2%", "0.02", "2e-2" and "1.0" are
// shares. Shares are kept as decimal digits, because 7% of 100 must be 7 and not 7.000000000000001.
class Threshold {
 public:
  // Throws UsageError.
  static Threshold parse(std::string_view text, bool allows_zero = false);

  bool is_share() const { return is_share_; }
  // The count, or the share of `total` rounded up. At least 1.
  std::uint64_t count_of(std::uint64_t total) const;
  // For an upper bound: a share is rounded down.
  std::uint64_t most_of(std::uint64_t total) const { return multiply(total).first; }

 private:
  // The whole part, and whether there is more.
  std::pair<std::uint64_t, bool> multiply(std::uint64_t total) const;

  bool is_share_ = false;
  std::uint64_t whole_ = 0;
  std::string fraction_;  // The digits after the point.
};

}  // namespace lode::internal
