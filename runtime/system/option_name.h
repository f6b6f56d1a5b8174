#pragma once

#include <string>
#include <string_view>

namespace lode::internal {

// These control characters enclose an option's name in a message. Users' own text cannot be taken
// for one, as messages spell its control characters out.
inline constexpr char kOptionStart = '\x01';
inline constexpr char kOptionValue = '\x02';
inline constexpr char kOptionEnd = '\x03';

// Names an option of the public library in a message, by its field, such as "max_edges". Each kind
// of user then sees it in their own spelling: a flag, a keyword or a field.
inline std::string option_name(std::string_view field, std::string_view value = {}) {
  std::string text(1, kOptionStart);
  text.append(field);
  if (!value.empty()) text.append(1, kOptionValue).append(value);
  return text += kOptionEnd;
}

}  // namespace lode::internal
