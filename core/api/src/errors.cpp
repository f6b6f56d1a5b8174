#include "lode/errors.h"

#include <algorithm>

#include "core/base/error.h"

namespace lode {

struct internal::ErrorDetails {
  Message message;
  std::string file;
  std::uint64_t line;
};

std::string Message::text() const {
  return text([](std::string_view field, std::string_view value) {
    return std::string(field).append(value.empty() ? "" : "=").append(value);
  });
}

std::string Message::text(const OptionSpelling& spell) const {
  std::string result;
  std::string_view rest = text_;
  for (std::size_t end = 0; (end = rest.find(internal::kOptionEnd)) != std::string_view::npos;
       rest.remove_prefix(end + 1)) {
    const std::size_t start = rest.rfind(internal::kOptionStart, end);
    if (start == std::string_view::npos) {
      result += rest.substr(0, end + 1);
      continue;
    }
    const std::string_view option = rest.substr(start + 1, end - start - 1);
    const std::size_t cut = std::min(option.find(internal::kOptionValue), option.size());
    result += rest.substr(0, start);
    result += spell(option.substr(0, cut), option.substr(std::min(cut + 1, option.size())));
  }
  return result += rest;
}

std::string quote_in_message(std::string_view text) { return internal::quoted_excerpt(text); }

Error::Error(const Message& message, std::string file, std::uint64_t line)
    : std::runtime_error(message.text()),
      details_(std::make_shared<internal::ErrorDetails>(
          internal::ErrorDetails{message, std::move(file), line})) {}

Error::~Error() = default;

const Message& Error::message() const { return details_->message; }
const std::string& Error::file() const { return details_->file; }
std::uint64_t Error::line() const { return details_->line; }

}  // namespace lode
