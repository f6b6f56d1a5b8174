#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include "core/graph/dictionary.h"

namespace lode::internal {

// In t/v/e text, blanks separate the fields. A field that could not be read back as it stands, such
// as one with a blank in it, is written as a JSON string.

constexpr bool is_blank(char c) { return static_cast<unsigned char>(c) <= ' '; }

constexpr std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

// Takes the first word off a trimmed text, and leaves the rest trimmed.
constexpr std::string_view take_word(std::string_view& text) {
  std::size_t size = 0;
  while (size < text.size() && !is_blank(text[size])) ++size;
  const std::string_view word = text.substr(0, size);
  text = trimmed(text.substr(size));
  return word;
}

std::vector<std::string_view> split_at_blanks(std::string_view text);

// The fields are trimmed, and empty ones are left out.
std::vector<std::string_view> split_at(std::string_view text, char separator);

// Changes ASCII letters only.
std::string lower_case(std::string_view text);

// Whether the text is a decimal number. It may have a sign, an exponent, and a decimal point or
// comma.
bool is_number(std::string_view text);

// Returns nothing unless the field is all digits and its value fits in 64 bits.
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

// Quotes the text for CSV where needed. A text that starts like a formula gets an apostrophe in
// front, because a spreadsheet would otherwise run it.
std::string to_csv_field(std::string_view text);
std::string_view without_formula_guard(std::string_view unquoted_field);

// Escapes the text for an XML element or attribute. XML has no way to write most control
// characters, so they become U+FFFD.
std::string to_xml_text(std::string_view text);

// `text` as a string of Graphviz's DOT language, with its quotes.
std::string to_dot_string(std::string_view text);

std::vector<std::string> spell_all(const Dictionary& texts, std::string (*spell)(std::string_view));

}  // namespace lode::internal
