#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "core/graph/graph_set.h"

namespace lode::internal {

// Numbers the classes of an input. "1" and "1.0" are one class, under the spelling that came first,
// because a table program writes the second form as soon as a column has a blank cell.
class ClassNames {
 public:
  // An empty text gives kNoClass. A new class is added to `classes`.
  std::uint32_t id_of(std::string_view text, Dictionary& classes) {
    if (text.empty()) return kNoClass;
    const std::uint32_t id = values_.intern(without_trailing_zeros(text));
    if (id == classes.size()) classes.intern(text);
    return id;
  }

 private:
  static std::string_view without_trailing_zeros(std::string_view text) {
    const std::size_t point = text.find('.');
    if (point == 0 || point == std::string_view::npos || point != text.rfind('.') ||
        text.find_first_not_of("-.0123456789") != std::string_view::npos) {
      return text;
    }
    const std::size_t last = text.find_last_not_of('0');
    return text.substr(0, last == point ? point : last + 1);
  }

  Dictionary values_;
};

}  // namespace lode::internal
