#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace lode {

// In t/v/e text, fields are parted by blanks. One that needs it is written as a JSON string.

constexpr bool is_blank(char c) { return static_cast<unsigned char>(c) <= ' '; }

constexpr std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

// Empty unless the field is all digits, and fits.
inline std::optional<std::uint64_t> whole_number(std::string_view field) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(field.begin(), field.end(), number);
  return error == std::errc() && end == field.end() ? std::optional(number) : std::nullopt;
}

// `text` as a field that reads back as the same text.
std::string to_field(std::string_view text);

// `text` as a JSON string, with its quotes.
std::string to_json_string(std::string_view text);

// Decodes a field that starts with a quote. False if it is no valid JSON string.
bool from_json_string(std::string_view field, std::string& text);

}  // namespace lode
