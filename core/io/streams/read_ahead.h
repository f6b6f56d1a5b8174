#pragma once

#include <condition_variable>
#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/streams/byte_source.h"

namespace lode::internal {

std::uint64_t count_lines(std::string_view text);
// Whether a "\r" stands without its "\n". The last byte does not count, as that may follow.
bool has_lone_return(std::string_view text);

// Lets many threads read and check the blocks of a regular file, ahead of the one that takes them
// in order. Block i has the lines that end within the bytes [i * size, (i + 1) * size).
class ReadAhead {
 public:
  struct Block {
    std::string text;
    std::string partial_line;  // The bytes that follow its last line.
    std::size_t carried = 0;   // The bytes of its first line that lie before its own range.
    std::uint64_t lines = 0;
    bool is_ascii = true;
  };

  ReadAhead(const ByteSource& file, std::size_t block_bytes)
      : file_(file), block_bytes_(block_bytes) {}

  // Reads the first block that nobody has begun. Any thread may call it.
  void read_next();
  // Returns a block if it was read ahead and is plain: UTF-8 that needs no change, in lines that
  // are not very long. Indices must ascend. `spare` is a buffer to use again.
  std::optional<Block> take(std::uint64_t index, std::string&& spare);

 private:
  bool read(std::uint64_t index, Block& block) const;

  const ByteSource& file_;
  std::size_t block_bytes_;
  std::mutex mutex_;
  std::condition_variable block_read_;
  std::uint64_t next_ = 0;
  std::map<std::uint64_t, std::optional<Block>> done_;
  std::vector<std::string> spares_;
};

}  // namespace lode::internal
