#include "core/base/error.h"

#include <fmt/core.h>

#include <system_error>

namespace lode::internal {

InputError::InputError(std::string_view file, std::string_view message)
    : Error(fmt::format("{}: {}", file, message)), file_(file) {}

InputError::InputError(std::string_view file, std::uint64_t line, std::string_view message)
    : Error(fmt::format("{}:{}: {}", file, line, message)), file_(file), line_(line) {}

OutputError::OutputError(std::string_view file, std::string_view message)
    : Error(fmt::format("{}: {}", file, message)), file_(file) {}

std::string quoted_excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  std::string result = "'";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool continues_character = (byte & 0xC0) == 0x80;
    if (result.size() > kLongest && !continues_character) return result + "...'";
    if (byte < ' ' || byte == 0x7F) {
      result += fmt::format("\\x{:02x}", byte);
    } else {
      result += c;
    }
  }
  return result + "'";
}

std::string system_message(int error_number) {
  return std::generic_category().message(error_number);
}

}  // namespace lode::internal
