#include "core/pattern/threshold.h"

#include <algorithm>
#include <charconv>

#include "core/base/error.h"

namespace lode::internal {
namespace {

constexpr int kLargestExponent = 100;

[[noreturn]] void refuse(std::string_view text, std::string_view cause) {
  throw UsageError("the support " + quoted_excerpt(text) + " " + std::string(cause) +
                   "; give a count such as 7, or a share such as 2% or 0.02");
}

template <class Number>
bool parse_whole_text(std::string_view text, Number& number) {
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc() && end == text.end();
}

}  // namespace

Threshold Threshold::parse(std::string_view text, bool allows_zero) {
  std::string_view rest = text;
  const bool percent = rest.ends_with('%');
  if (percent) rest.remove_suffix(1);
  int exponent = 0;
  const std::size_t e = rest.find_first_of("eE");
  if (e != std::string_view::npos) {
    if (!parse_whole_text(rest.substr(e + 1), exponent) || exponent < -kLargestExponent ||
        exponent > kLargestExponent) {
      refuse(text, "is not a number");
    }
    rest = rest.substr(0, e);
  }
  const std::size_t point = std::min(rest.find('.'), rest.size());
  std::string digits(rest);
  digits.erase(point, 1);
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string::npos) {
    refuse(text, "is not a positive number");
  }
  if (!allows_zero && digits.find_first_not_of('0') == std::string::npos) refuse(text, "is zero");

  // With zeros on both sides, the point can be moved by the exponent and stay inside the digits.
  const std::string zeros(kLargestExponent + 3, '0');
  digits = zeros + digits + zeros;
  const std::size_t cut =
      zeros.size() + point + static_cast<std::size_t>(exponent) - (percent ? 2 : 0);
  Threshold threshold;
  threshold.is_share_ = percent || point < rest.size() || e != std::string_view::npos;
  threshold.fraction_ = digits.substr(cut);
  threshold.fraction_.erase(threshold.fraction_.find_last_not_of('0') + 1);
  if (!parse_whole_text(std::string_view(digits).substr(0, cut), threshold.whole_)) {
    refuse(text, "is too large");
  }
  if (threshold.is_share_ && threshold.whole_ > (threshold.fraction_.empty() ? 1 : 0)) {
    refuse(text, "is a share of more than 100%");
  }
  return threshold;
}

std::uint64_t Threshold::count_of(std::uint64_t total) const {
  const auto [whole, has_remainder] = multiply(total);
  return std::max<std::uint64_t>(1, whole + (has_remainder ? 1 : 0));
}

std::pair<std::uint64_t, bool> Threshold::multiply(std::uint64_t total) const {
  if (!is_share_) return {whole_, false};
  // Long multiplication, from the last digit: what is carried past the point is the whole part.
  std::uint64_t carry = 0;
  bool has_remainder = false;
  for (std::size_t i = fraction_.size(); i-- > 0;) {
    carry += total * static_cast<std::uint64_t>(fraction_[i] - '0');
    has_remainder = has_remainder || carry % 10 != 0;
    carry /= 10;
  }
  return {whole_ * total + carry, has_remainder};
}

}  // namespace lode::internal
