#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/io/streams/byte_source.h"
#include "core/io/streams/encoding.h"
#include "core/io/streams/read_ahead.h"

namespace lode::internal {

inline constexpr std::size_t kLongestLine = std::size_t{256} << 20;

inline constexpr std::size_t kSampleBytes = 64 << 10;

// Whole lines of valid UTF-8 without NUL bytes. Each ends in "\n", and "\r" may come before that.
struct TextBlock {
  std::string text;
  std::uint64_t first_line = 0;
};

// The one place where bytes become text: it decompresses, decodes, drops byte-order marks, unifies
// line ends and counts lines.
class TextSource {
 public:
  // An empty `encoding` asks for detection. By default, a small file gets small blocks, so that
  // there are enough for all threads.
  TextSource(std::unique_ptr<ByteSource> source, const std::string& encoding,
             std::size_t block_bytes = 0);

  const std::string& name() const { return source_->name(); }
  // Reads the next block. Returns false at the end.
  bool next(TextBlock& block);
  // Reads all the blocks that are left.
  std::string read_whole();
  // Returns the first lines, up to the one that completes kSampleBytes, without consuming them. It
  // may be called only before the first next().
  std::string_view peek();

  // Says that the text is a piece of a file. peek() then returns `sample`, the start of the file.
  void take_as_piece(std::uint64_t first_line, std::string_view sample) {
    next_line_ = first_line;
    sample_ = sample;
  }
  // A reader has found a quoted field that the text does not close.
  void note_open_quote() { has_open_quote_ = true; }
  bool has_open_quote() const { return has_open_quote_; }

  // Whether read_ahead() can take work off next(), as it can for a plain, regular file.
  bool reads_ahead() const { return ahead_ != nullptr; }
  // Reads and checks one of the coming blocks. Any thread may call it, during next() too.
  void read_ahead() {
    if (ahead_) ahead_->read_next();
  }
  // The size of the text, or 0 if it is not known.
  std::uint64_t size() const { return ahead_ ? source_->file_size() : 0; }

  // The number of the last line if the file has ended without a line end, or else 0.
  std::uint64_t unterminated_line() const { return unterminated_line_; }

  // Warnings about what had to be assumed so far, such as the encoding.
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  bool read_block(TextBlock& block);
  bool take_read_ahead(TextBlock& block);
  bool append_more(std::string& text);
  void ensure_utf8(std::string& text);
  [[noreturn]] void refuse(std::string_view text_before, std::string_view message) const;

  std::unique_ptr<ByteSource> source_;
  std::size_t block_bytes_;
  std::string encoding_;
  // Converts the whole stream, if its encoding is known from the start.
  std::optional<Transcoder> transcoder_;
  // Converts from Windows-1252, once a line has proved not to be UTF-8.
  std::optional<Transcoder> code_page_;
  std::unique_ptr<ReadAhead> ahead_;
  std::uint64_t next_index_ = 0;  // Of the next block in the file, when reading ahead.
  bool has_seen_utf8_ = false;
  bool has_open_quote_ = false;
  std::optional<std::string_view> sample_;
  std::optional<TextBlock> peeked_;
  std::string partial_line_;
  std::uint64_t next_line_ = 1;
  std::uint64_t unterminated_line_ = 0;
  std::vector<std::string> warnings_;
};

}  // namespace lode::internal
