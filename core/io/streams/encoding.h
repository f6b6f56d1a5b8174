#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

namespace lode::internal {

inline constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

// Converts text in one of iconv's encodings to UTF-8.
class Transcoder {
 public:
  // Throws UsageError if the encoding is unknown.
  explicit Transcoder(const std::string& encoding);

  // Converts as much of `input` as it can, removes that from it, and appends to `output`. Returns
  // false if it stopped at an invalid character, rather than at the end or an incomplete one.
  bool convert(std::string_view& input, std::string& output);
  // Appends a last letter that was held back, in case an accent would follow it.
  void flush(std::string& output);

 private:
  std::shared_ptr<void> converter_;
};

// Returns the encoding that the start of a file reveals: UTF-16 or UTF-32 with its byte order, or
// the code page that an XML declaration names. Otherwise it returns an empty text.
std::string announced_encoding_of(std::string_view start);

// The text must start with a valid UTF-8 character.
std::uint32_t first_code_point(std::string_view text);

// These return the length of the longest prefix that is ASCII, or valid UTF-8, respectively.
std::size_t ascii_length(std::string_view text);
std::size_t utf8_length(std::string_view text);

}  // namespace lode::internal
