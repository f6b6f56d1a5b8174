#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace lode::internal {

// Converts text in one of iconv's encodings to UTF-8.
class Transcoder {
 public:
  // Throws UsageError if the encoding is unknown.
  explicit Transcoder(const std::string& encoding);

  // Converts as much of `input` as it can, removes that from it, and appends to `output`. Returns
  // false if it stopped at an invalid character, rather than at the end or an incomplete one.
  bool convert(std::string_view& input, std::string& output);

 private:
  std::shared_ptr<void> converter_;
};

// UTF-16 or UTF-32 with its byte order, if a file that starts so is in one, or the code page that
// its XML declaration names. Otherwise empty.
std::string announced_encoding_of(std::string_view start);

// The length of the longest prefix that is ASCII, and that is valid UTF-8.
std::size_t ascii_length(std::string_view text);
std::size_t utf8_length(std::string_view text);

}  // namespace lode::internal
