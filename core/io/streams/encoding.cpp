#include "core/io/streams/encoding.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cstdint>
#include <cstring>

#include "core/base/error.h"
#include "core/io/fields.h"

namespace lode::internal {

using namespace std::string_view_literals;

Transcoder::Transcoder(const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw UsageError("unknown encoding " + quoted_excerpt(encoding) +
                     "; give one that iconv knows, such as windows-1251");
  }
  converter_.reset(converter, iconv_close);
}

bool Transcoder::convert(std::string_view& input, std::string& output) {
  char* in = const_cast<char*>(input.data());  // iconv does not write to it.
  std::size_t in_left = input.size();
  int error = 0;
  do {
    const std::size_t start = output.size();
    std::size_t out_left = 2 * in_left + 16;
    output.resize(start + out_left);
    char* out = output.data() + start;
    const std::size_t status = iconv(converter_.get(), &in, &in_left, &out, &out_left);
    error = status == static_cast<std::size_t>(-1) ? errno : 0;
    output.resize(output.size() - out_left);
  } while (error == E2BIG);
  input.remove_prefix(input.size() - in_left);
  return error != EILSEQ;
}

void Transcoder::flush(std::string& output) {
  std::array<char, 64> buffer{};
  char* out = buffer.data();
  std::size_t out_left = buffer.size();
  iconv(converter_.get(), nullptr, nullptr, &out, &out_left);
  output.append(buffer.data(), out);
}

std::string announced_encoding_of(std::string_view start) {
  if (const std::size_t key = start.find("encoding=");
      start.starts_with("<?xml") && key < start.find("?>")) {
    const std::string_view rest =
        start.substr(std::min(start.size(), key + "encoding=\""sv.size()));
    std::string name = lower_case(rest.substr(0, rest.find_first_of("\"'")));
    return name.starts_with("utf") ? "" : name;
  }
  if (start.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (start.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (start.starts_with("\xff\xfe")) return "UTF-16LE";
  if (start.starts_with("\xfe\xff")) return "UTF-16BE";
  // Without a byte-order mark, UTF-16 shows by its first two characters being ASCII.
  if (start.size() < 4) return "";
  const auto is_zero = [&](std::size_t i) { return start[i] == '\0'; };
  if (!is_zero(0) && is_zero(1) && !is_zero(2) && is_zero(3)) return "UTF-16LE";
  if (is_zero(0) && !is_zero(1) && is_zero(2) && !is_zero(3)) return "UTF-16BE";
  return "";
}

std::uint32_t first_code_point(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const auto size = static_cast<std::size_t>(std::countl_one(lead));
  std::uint32_t point = lead & (0x7FU >> size);
  for (std::size_t i = 1; i < size; ++i) {
    point = point << 6 | (static_cast<unsigned char>(text[i]) & 0x3FU);
  }
  return point;
}

std::size_t ascii_length(std::string_view text) {
  constexpr std::uint64_t kHighBits = 0x8080808080808080;
  std::size_t length = 0;
  for (std::uint64_t word = 0; length + sizeof word <= text.size(); length += sizeof word) {
    std::memcpy(&word, text.data() + length, sizeof word);
    if ((word & kHighBits) != 0) break;
  }
  while (length < text.size() && static_cast<unsigned char>(text[length]) < 0x80) ++length;
  return length;
}

// By the table of well-formed byte sequences in RFC 3629.
std::size_t utf8_length(std::string_view text) {
  for (std::size_t length = 0;;) {
    length += ascii_length(text.substr(length));
    if (length == text.size()) return length;
    const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[length + i]); };
    const unsigned lead = byte(0);
    const std::size_t size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC2 || lead > 0xF4 || length + size > text.size()) return length;
    const unsigned lowest = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    const unsigned highest = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    if (byte(1) < lowest || byte(1) > highest) return length;
    for (std::size_t i = 2; i < size; ++i) {
      if ((byte(i) & 0xC0) != 0x80) return length;
    }
    length += size;
  }
}

}  // namespace lode::internal
