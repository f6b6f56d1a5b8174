#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <stop_token>
#include <string>
#include <string_view>

namespace lode::internal {

// A stream of bytes that can be looked into before it is read. Errors are InputErrors.
class ByteSource {
 public:
  explicit ByteSource(std::string name) : name_(std::move(name)) {}
  virtual ~ByteSource() = default;

  // The file's name, for messages.
  const std::string& name() const { return name_; }

  // The next `count` bytes, or fewer at the end. They are not consumed.
  std::string_view peek(std::size_t count);
  void skip(std::size_t peeked_count) { ahead_start_ += peeked_count; }
  // Fills `buffer`, unless the stream ends first, and returns the number of bytes read.
  std::size_t read(std::span<char> buffer);

  // The size of a regular file, which can also be read with read_at(). Otherwise 0.
  virtual std::uint64_t file_size() const { return 0; }
  // Like read(), from a position in the file. Any thread may call it.
  virtual std::size_t read_at(std::uint64_t /*position*/, std::span<char> /*buffer*/) const {
    return 0;
  }

 protected:
  // Returns 0 only at the end.
  virtual std::size_t read_some(std::span<char> buffer) = 0;

 private:
  std::size_t fill(std::span<char> buffer);

  std::string name_;
  std::string ahead_;
  std::size_t ahead_start_ = 0;
  bool ended_ = false;
};

// "-" is standard input. A read that is waiting for a pipe throws Stopped when asked to stop.
std::unique_ptr<ByteSource> open_file(const std::string& path, std::stop_token stop);

// `bytes` must outlive the result.
std::unique_ptr<ByteSource> open_memory(const std::string& name, std::string_view bytes);

// All that this process has read through open_file().
std::uint64_t bytes_read_from_files();

}  // namespace lode::internal
