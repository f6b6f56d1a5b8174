#include "core/io/readers/tables/python_dictionary.h"

#include "core/io/fields.h"

namespace lode::internal {
namespace {

// Takes off what stands before the first `end` outside quotes and brackets, and that `end` too.
std::optional<std::string_view> take_literal(std::string_view& text, char end) {
  int depth = 0;
  char quote = 0;
  std::size_t size = 0;
  for (; size < text.size() && (quote != 0 || depth > 0 || text[size] != end); ++size) {
    const char c = text[size];
    if (quote != 0) {
      size += c == '\\' ? 1 : 0;
      if (c == quote) quote = 0;
    } else if (c == '\'' || c == '"') {
      quote = c;
    } else {
      depth += c == '(' || c == '[' || c == '{' ? 1 : c == ')' || c == ']' || c == '}' ? -1 : 0;
    }
  }
  const std::string_view literal = trimmed(text.substr(0, size));
  text = trimmed(text.substr(std::min(size + 1, text.size())));
  return quote != 0 || depth != 0 || literal.empty() ? std::nullopt : std::optional(literal);
}

bool take_quotes_off(std::string_view& literal) {
  if (literal.starts_with("u'")) literal.remove_prefix(1);  // As Python 2 wrote it.
  const bool is_quoted = literal.size() > 1 && (literal[0] == '\'' || literal[0] == '"') &&
                         literal.back() == literal[0];
  if (is_quoted) literal = literal.substr(1, literal.size() - 2);
  return is_quoted;
}

}  // namespace

std::optional<std::vector<DictionaryEntry>> parse_python_dictionary(std::string_view text) {
  if (!text.starts_with('{') || !text.ends_with('}')) return std::nullopt;
  std::vector<DictionaryEntry> entries;
  for (text = trimmed(text.substr(1, text.size() - 2)); !text.empty();) {
    std::optional<std::string_view> key = take_literal(text, ':');
    std::optional<std::string_view> value = take_literal(text, ',');
    if (!key || !value) return std::nullopt;
    take_quotes_off(*key);
    const bool is_text = take_quotes_off(*value);
    entries.push_back({*key, *value, is_text});
  }
  return entries;
}

}  // namespace lode::internal
