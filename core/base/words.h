#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace lode::internal {

// "1 graph", "2 graphs". The plural is needed only where it is not made with an "s".
inline std::string counted(std::uint64_t count, std::string_view singular,
                           std::string_view plural = {}) {
  std::string text = std::to_string(count) + " ";
  if (count == 1) return text.append(singular);
  return plural.empty() ? text.append(singular) + "s" : text.append(plural);
}

}  // namespace lode::internal
