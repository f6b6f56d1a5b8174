#pragma once

#include <string_view>

namespace lode::internal {

// Somewhere to write text. Calls must not overlap. Errors are OutputErrors.
class Output {
 public:
  virtual ~Output() = default;
  virtual void write(std::string_view text) = 0;
};

}  // namespace lode::internal
