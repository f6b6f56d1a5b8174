#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace lode::internal {

using Bytes = std::string;

// Builds a message of whole numbers and texts. A number takes a byte for each seven of its bits, so
// messages are short.
class Packer {
 public:
  Packer& operator<<(std::uint64_t number) {
    for (; number >= 0x80; number >>= 7) bytes_ += static_cast<char>(number | 0x80);
    bytes_ += static_cast<char>(number);
    return *this;
  }
  void text(std::string_view text) { (*this << text.size()).bytes_ += text; }
  // A list is sent as its steps, which are small.
  template <class List>
  void ascending(const List& numbers) {
    *this << numbers.size();
    std::uint64_t last = 0;
    for (const std::uint64_t number : numbers) *this << number - std::exchange(last, number);
  }

  template <class List>
  void list(const List& numbers) {
    *this << numbers.size();
    for (const std::uint64_t number : numbers) *this << number;
  }

  // For dense bits and real numbers, which seven bits a byte would only lengthen.
  template <class Item>
  void raw(std::span<const Item> items) {
    static_assert(std::endian::native == std::endian::little);
    text({reinterpret_cast<const char*>(items.data()), items.size_bytes()});
  }

  std::size_t size() const { return bytes_.size(); }
  Bytes take() { return std::exchange(bytes_, {}); }

 private:
  Bytes bytes_;
};

inline std::vector<Bytes> take_all(std::vector<Packer>& packers) {
  std::vector<Bytes> messages;
  messages.reserve(packers.size());
  for (Packer& packer : packers) messages.push_back(packer.take());
  return messages;
}

class BrokenMessage : public std::runtime_error {
 public:
  BrokenMessage() : std::runtime_error("a message is malformed; run one version on every rank") {}
};

// Reads what a Packer wrote, in the same order. Throws BrokenMessage rather than read past the end.
class Unpacker {
 public:
  explicit Unpacker(std::string_view bytes) : rest_(bytes) {}

  bool done() const { return rest_.empty(); }
  std::uint64_t wide() {
    std::uint64_t number = 0;
    for (unsigned shift = 0; shift < 64 && !rest_.empty(); shift += 7) {
      const auto byte = static_cast<unsigned char>(rest_.front());
      rest_.remove_prefix(1);
      number |= std::uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) return number;
    }
    throw BrokenMessage();
  }
  std::uint32_t number() { return static_cast<std::uint32_t>(wide()); }
  // The length of a list whose items take at least a byte each.
  std::size_t length() {
    const std::uint64_t length = wide();
    if (length > rest_.size()) throw BrokenMessage();
    return length;
  }
  std::string_view text() {
    const std::size_t size = length();
    return std::exchange(rest_, rest_.substr(size)).substr(0, size);
  }
  // These two append to `numbers`.
  void list(std::vector<std::uint32_t>& numbers) {
    for (std::size_t left = length(); left > 0; --left) numbers.push_back(number());
  }
  void ascending(std::vector<std::uint32_t>& numbers) {
    std::uint32_t last = 0;
    for (std::size_t left = length(); left > 0; --left) numbers.push_back(last += number());
  }

  template <class Vector>
  void raw(Vector& items) {
    items.clear();
    append_raw(items);
  }
  template <class Vector>
  void append_raw(Vector& items) {
    const std::string_view bytes = text();
    const std::size_t count = bytes.size() / sizeof(items[0]);
    if (count == 0) return;
    items.resize(items.size() + count);
    bytes.copy(reinterpret_cast<char*>(&items[items.size() - count]), count * sizeof(items[0]));
  }

 private:
  std::string_view rest_;
};

}  // namespace lode::internal
