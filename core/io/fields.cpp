#include "core/io/fields.h"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace lode::internal {
namespace {

// Leading apostrophes are skipped, so a text such as '=1 gets a protective apostrophe too. A reader
// can then always tell the added apostrophe from one that belongs to the text.
bool starts_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of('\'');
  return first != std::string_view::npos &&
         std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos &&
         !is_number(text);
}

// Replaces each character for which `escape` gives a text.
template <class Escape>
std::string escaped(std::string_view text, const Escape& escape) {
  std::string result;
  for (const char c : text) {
    const char* const other = escape(c);
    other != nullptr ? result += other : result += c;
  }
  return result;
}

}  // namespace

std::vector<std::string_view> split_at_blanks(std::string_view text) {
  std::vector<std::string_view> words;
  for (text = trimmed(text); !text.empty();) words.push_back(take_word(text));
  return words;
}

std::vector<std::string_view> split_at(std::string_view text, char separator) {
  std::vector<std::string_view> fields;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find(separator, start), text.size());
    const std::string_view field = trimmed(text.substr(start, end - start));
    if (!field.empty()) fields.push_back(field);
  }
  return fields;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

bool is_number(std::string_view text) {
  const auto take = [&](std::string_view allowed, std::size_t most) {
    const std::size_t count = std::min({text.find_first_not_of(allowed), text.size(), most});
    text.remove_prefix(count);
    return count;
  };
  constexpr std::string_view kDigits = "0123456789";
  take("+-", 1);
  std::size_t digits = take(kDigits, SIZE_MAX);
  if (take(".,", 1) > 0) digits += take(kDigits, SIZE_MAX);
  if (take("eE", 1) > 0) {
    take("+-", 1);
    if (take(kDigits, SIZE_MAX) == 0) return false;
  }
  return digits > 0 && text.empty();
}

std::string to_field(std::string_view text) {
  const bool plain = !text.empty() && text[0] != '"' && std::ranges::none_of(text, is_blank);
  return plain ? std::string(text) : to_json_string(text);
}

std::string to_json_string(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

bool from_json_string(std::string_view field, std::string& text) {
  const auto value = nlohmann::json::parse(field, nullptr, /*allow_exceptions=*/false);
  if (!value.is_string()) return false;
  text = value.get<std::string>();
  return true;
}

std::string to_csv_field(std::string_view text) {
  const bool is_guarded = starts_like_formula(text);
  const auto is_special = [](char c) {
    return is_blank(c) || std::string_view(",;|\"").find(c) != std::string_view::npos;
  };
  if (!is_guarded && !text.starts_with('#') && !text.starts_with('%') &&
      std::ranges::none_of(text, is_special)) {
    return std::string(text);
  }
  return (is_guarded ? "\"'" : "\"") +
         escaped(text, [](char c) { return c == '"' ? "\"\"" : nullptr; }) + '"';
}

std::string_view without_formula_guard(std::string_view unquoted_field) {
  const bool is_guarded =
      unquoted_field.starts_with('\'') && starts_like_formula(unquoted_field.substr(1));
  return unquoted_field.substr(is_guarded ? 1 : 0);
}

std::string to_xml_text(std::string_view text) {
  return escaped(text, [](char c) -> const char* {
    switch (c) {
      case '&':
        return "&amp;";
      case '<':
        return "&lt;";
      case '>':
        return "&gt;";
      case '"':
        return "&quot;";
      case '\t':
        return "&#9;";
      case '\n':
        return "&#10;";
      case '\r':
        return "&#13;";
      default:
        return is_blank(c) && c != ' ' ? "\uFFFD" : nullptr;
    }
  });
}

// Graphviz decodes HTML entities in labels, so '&' must itself be written as an entity.
std::string to_dot_string(std::string_view text) {
  const auto escape = [](char c) -> const char* {
    switch (c) {
      case '"':
        return "\\\"";
      case '\\':
        return "\\\\";
      case '&':
        return "&amp;";
      case '\n':
        return "\\n";
      default:
        return c == '\0' ? "\uFFFD" : nullptr;
    }
  };
  return '"' + escaped(text, escape) + '"';
}

std::vector<std::string> spell_all(const Dictionary& texts,
                                   std::string (*spell)(std::string_view)) {
  std::vector<std::string> spelled;
  for (std::uint32_t id = 0; id < texts.size(); ++id) spelled.push_back(spell(texts.text(id)));
  return spelled;
}

}  // namespace lode::internal
