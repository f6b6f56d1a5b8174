#include "core/io/streams/text_source.h"

#include <fmt/core.h>

#include <algorithm>

#include <utility>
#include "core/base/error.h"
#include "core/io/streams/binary_formats.h"
#include "core/io/streams/compression.h"

namespace lode::internal {
namespace {

// A "\r" without "\n" is an old Macintosh line end. The text's last byte is left alone, as its "\n"
// may come with the next read.
void replace_lone_returns(std::string& text, std::size_t from) {
  for (std::size_t at = text.find('\r', from); at < text.size() - 1; at = text.find('\r', at + 1)) {
    if (text[at + 1] != '\n') text[at] = '\n';
  }
}

// Files that were joined with cat can have a byte-order mark at the start of a later line too.
void drop_byte_order_marks(std::string& text) {
  for (std::size_t at = text.find(kByteOrderMark); at != std::string::npos;
       at = text.find(kByteOrderMark, at + 1)) {
    if (at == 0 || text[at - 1] == '\n') text.erase(at, kByteOrderMark.size());
  }
}

std::size_t block_size_for(std::uint64_t file_size) {
  constexpr std::uint64_t kSmallest = 8 << 10;
  constexpr std::uint64_t kLargest = 256 << 10;
  constexpr std::uint64_t kWantedBlocks = 1024;
  constexpr std::uint64_t kForStreams = 64 << 10;
  return file_size == 0 ? kForStreams : std::clamp(file_size / kWantedBlocks, kSmallest, kLargest);
}

}  // namespace

TextSource::TextSource(std::unique_ptr<ByteSource> source, const std::string& encoding,
                       std::size_t block_bytes)
    : source_(decompress(std::move(source))),
      block_bytes_(block_bytes != 0 ? block_bytes : block_size_for(source_->file_size())),
      encoding_(encoding.empty() ? announced_encoding_of(source_->peek(128)) : encoding) {
  refuse_binary_format(*source_);
  if (!encoding_.empty()) {
    transcoder_.emplace(encoding_);
  } else if (source_->file_size() > 0) {
    ahead_ = std::make_unique<ReadAhead>(*source_, block_bytes_);
  }
}

std::string_view TextSource::peek() {
  if (sample_) return *sample_;
  if (!peeked_) {
    read_block(peeked_.emplace());
    for (TextBlock more; peeked_->text.size() < kSampleBytes && read_block(more);) {
      peeked_->text += more.text;
    }
  }
  const std::string_view text = peeked_->text;
  return text.size() <= kSampleBytes ? text : text.substr(0, text.find('\n', kSampleBytes - 1) + 1);
}

bool TextSource::next(TextBlock& block) {
  if (!peeked_) return read_block(block);
  block = *std::exchange(peeked_, std::nullopt);
  return !block.text.empty();
}

std::string TextSource::read_whole() {
  std::string text;
  for (TextBlock block; next(block);) text += block.text;
  return text;
}

bool TextSource::take_read_ahead(TextBlock& block) {
  std::optional<ReadAhead::Block> ready = ahead_->take(next_index_, std::move(block.text));
  // Earlier text may have decided how this block must be read.
  if (!ready || ready->carried != partial_line_.size() || (code_page_ && !ready->is_ascii)) {
    return false;
  }
  has_seen_utf8_ = has_seen_utf8_ || !ready->is_ascii;
  block = {std::move(ready->text), std::exchange(next_line_, next_line_ + ready->lines)};
  partial_line_ = std::move(ready->partial_line);
  ++next_index_;
  return true;
}

bool TextSource::read_block(TextBlock& block) {
  if (ahead_ && take_read_ahead(block)) return true;
  std::string& text = block.text;
  text.assign(partial_line_);
  partial_line_.clear();
  block.first_line = next_line_;

  for (;;) {
    const std::size_t searched = text.empty() ? 0 : text.size() - 1;
    if (!append_more(text)) {
      if (text.empty()) return false;
      if (text.back() != '\r') unterminated_line_ = next_line_;
      text += '\n';
      break;
    }
    if (const std::size_t nul = text.find('\0', searched); nul != std::string::npos) {
      refuse(text.substr(0, nul),
             "there is a NUL byte, so this is not text; check that it is the right file");
    }
    replace_lone_returns(text, searched);
    const std::size_t last = std::string_view(text).substr(searched).rfind('\n');
    if (last != std::string::npos) {
      partial_line_.assign(text, searched + last + 1);
      text.resize(searched + last + 1);
      break;
    }
    if (text.size() > kLongestLine) {
      refuse("",
             fmt::format(
                 "the line is longer than {} MiB, which is the limit; check the file's line ends",
                 kLongestLine >> 20));
    }
  }
  ensure_utf8(text);
  next_line_ += count_lines(text);
  return true;
}

bool TextSource::append_more(std::string& text) {
  const std::size_t start = text.size();
  if (!transcoder_) {
    text.resize(start + block_bytes_);
    const std::span<char> room = std::span(text).subspan(start);
    text.resize(start + (ahead_ ? source_->read_at(next_index_++ * block_bytes_, room)
                                : source_->read(room)));
    return text.size() > start;
  }
  constexpr std::size_t kLongestCharacter = 8;
  const std::string_view bytes = source_->peek(block_bytes_ + kLongestCharacter);
  if (bytes.empty()) {
    transcoder_->flush(text);
    return text.size() > start;
  }
  std::string_view rest = bytes;
  if (!transcoder_->convert(rest, text) || rest.size() == bytes.size()) {
    refuse(text,
           fmt::format("this is not valid {}, or it is cut off; name the right encoding with {}",
                       encoding_, option_name("encoding")));
  }
  source_->skip(bytes.size() - rest.size());
  return true;
}

void TextSource::ensure_utf8(std::string& text) {
  const std::size_t ascii = ascii_length(text);
  if (ascii == text.size()) return;
  if (!code_page_) {
    const std::size_t valid = utf8_length(text);
    has_seen_utf8_ = has_seen_utf8_ || valid > ascii;
    if (valid == text.size()) {
      drop_byte_order_marks(text);
      return;
    }
    const std::string_view before = std::string_view(text).substr(0, valid);
    if (has_seen_utf8_) {
      refuse(before,
             "this line is not UTF-8, but earlier text is; save the file in one encoding, or name "
             "it with " +
                 option_name("encoding"));
    }
    code_page_.emplace("WINDOWS-1252");
    warnings_.push_back(
        fmt::format("{}:{}: this is not UTF-8, so the file was read as Windows-1252; if that is "
                    "wrong, use {}",
                    name(), next_line_ + count_lines(before), option_name("encoding")));
  }
  std::string converted;
  std::string_view rest = text;
  if (!code_page_->convert(rest, converted)) {
    refuse(converted, "this is neither UTF-8 nor Windows-1252; name the encoding with " +
                          option_name("encoding"));
  }
  text = std::move(converted);
}

void TextSource::refuse(std::string_view text_before, std::string_view message) const {
  throw InputError(name(), next_line_ + count_lines(text_before), message);
}

}  // namespace lode::internal
