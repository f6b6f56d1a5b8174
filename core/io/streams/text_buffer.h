#pragma once

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "core/base/raw_vector.h"

namespace lode::internal {

// Text that grows at its end. Unlike std::string's, its appends are inlined, which matters when
// output is a large part of a run.
class TextBuffer {
 public:
  [[gnu::always_inline]] TextBuffer& operator<<(std::string_view text) {
    std::memcpy(room(text.size()), text.data(), text.size());
    size_ += text.size();
    return *this;
  }

  [[gnu::always_inline]] TextBuffer& operator<<(char c) {
    *room(1) = c;
    ++size_;
    return *this;
  }

  TextBuffer& operator<<(std::uint64_t number) {
    constexpr std::size_t kMostDigits = 20;
    char* const start = room(kMostDigits);
    size_ +=
        static_cast<std::size_t>(std::to_chars(start, start + kMostDigits, number).ptr - start);
    return *this;
  }

  TextBuffer& operator<<(std::uint32_t number) { return *this << std::uint64_t{number}; }

  std::size_t size() const { return size_; }
  std::string_view view() const { return {bytes_.data(), size_}; }
  void truncate(std::size_t size) { size_ = size; }
  void reserve(std::size_t bytes) { bytes_.resize(std::max(bytes, bytes_.size())); }
  void overwrite(std::size_t position, std::string_view text) {
    std::memcpy(bytes_.data() + position, text.data(), text.size());
  }

 private:
  [[gnu::always_inline]] char* room(std::size_t count) {
    if (size_ + count > bytes_.size()) [[unlikely]] {
      grow(count);
    }
    return bytes_.data() + size_;
  }

  [[gnu::noinline]] void grow(std::size_t count) {
    bytes_.resize(std::max(size_ + count, 2 * bytes_.size()));
  }

  RawVector<char> bytes_ = RawVector<char>(64);
  std::size_t size_ = 0;
};

}  // namespace lode::internal
