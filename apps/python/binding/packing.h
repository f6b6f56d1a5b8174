#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace lode::python {

// Numbers of 7 bits a byte, lowest first.
inline void pack_number(std::uint64_t number, std::string& bytes) {
  for (; number >= 0x80; number >>= 7) bytes += static_cast<char>(number | 0x80);
  bytes += static_cast<char>(number);
}

inline void pack_text(std::string_view text, std::string& bytes) {
  pack_number(text.size(), bytes);
  bytes += text;
}

template <class Number>
void pack_numbers(const std::vector<Number>& numbers, std::string& bytes) {
  pack_number(numbers.size(), bytes);
  for (const Number number : numbers) pack_number(number, bytes);
}

// Throws std::invalid_argument where the bytes end too soon.
class Unpacker {
 public:
  explicit Unpacker(std::string_view bytes) : rest_(bytes) {}

  bool is_done() const { return rest_.empty(); }

  std::uint64_t number() {
    std::uint64_t value = 0;
    for (unsigned shift = 0; shift < 64; shift += 7) {
      const auto byte = static_cast<unsigned char>(take(1)[0]);
      value |= std::uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) return value;
    }
    refuse();
  }

  // Of a list whose items each take at least a byte.
  std::size_t length() {
    const std::uint64_t items = number();
    if (items > rest_.size()) refuse();
    return items;
  }

  std::string_view text() { return take(length()); }

  template <class Number>
  std::vector<Number> numbers() {
    std::vector<Number> items(length());
    for (Number& item : items) item = static_cast<Number>(number());
    return items;
  }

  [[noreturn]] static void refuse() {
    throw std::invalid_argument("the stored patterns are damaged");
  }

 private:
  std::string_view take(std::size_t size) {
    if (size > rest_.size()) refuse();
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }

  std::string_view rest_;
};

}  // namespace lode::python
