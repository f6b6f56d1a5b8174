#pragma once

#include <string>
#include <string_view>

namespace lode {

// In t/v/e text, fields are parted by blanks. One that needs it is written as a JSON string.

constexpr bool is_blank(char c) { return static_cast<unsigned char>(c) <= ' '; }

// `text` as a field that reads back as the same text.
std::string to_field(std::string_view text);

// `text` as a JSON string, with its quotes.
std::string to_json_string(std::string_view text);

// Decodes a field that starts with a quote. False if it is no valid JSON string.
bool from_json_string(std::string_view field, std::string& text);

}  // namespace lode
