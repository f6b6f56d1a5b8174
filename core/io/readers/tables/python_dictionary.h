#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace lode::internal {

// An entry of a dictionary as Python prints it, such as {'label': 'binds', 'weight': 2}. The key
// and the value are without their quotes, and otherwise as written.
struct DictionaryEntry {
  std::string_view key;
  std::string_view value;
  bool is_text;
};

// Returns nothing if the text is no such dictionary.
std::optional<std::vector<DictionaryEntry>> parse_python_dictionary(std::string_view text);

}  // namespace lode::internal
