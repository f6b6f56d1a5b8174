#include "core/io/streams/read_ahead.h"

#include "core/io/streams/encoding.h"
#include "runtime/simulation/timed_step.h"

namespace lode::internal {

bool has_lone_return(std::string_view text) {
  for (std::size_t at = text.find('\r'); at < text.size() - 1; at = text.find('\r', at + 1)) {
    if (text[at + 1] != '\n') return true;
  }
  return false;
}

std::uint64_t count_lines(std::string_view text) {
  // Line ends are counted in stretches so short that a count fits in one byte. That lets the
  // compiler use byte-wide vector lanes.
  constexpr std::size_t kStretch = 240;
  std::uint64_t lines = 0;
  for (std::size_t start = 0; start < text.size(); start += kStretch) {
    std::uint8_t sum = 0;
    for (const char c : text.substr(start, kStretch)) {
      sum = static_cast<std::uint8_t>(sum + (c == '\n' ? 1 : 0));
    }
    lines += sum;
  }
  return lines;
}

void ReadAhead::read_next() {
  std::unique_lock lock(mutex_);
  if (next_ * block_bytes_ >= file_.file_size()) return;
  const std::uint64_t index = next_++;
  std::optional<Block> block(std::in_place);
  if (!spares_.empty()) {
    block->text = std::move(spares_.back());
    spares_.pop_back();
  }
  lock.unlock();
  try {
    if (!read(index, *block)) block.reset();
  } catch (const std::exception&) {
    block.reset();  // The reader in order meets the same fault, and reports it in its turn.
  }
  lock.lock();
  done_.emplace(index, std::move(block));
  block_read_.notify_one();
}

std::optional<ReadAhead::Block> ReadAhead::take(std::uint64_t index, std::string&& spare) {
  std::unique_lock lock(mutex_);
  if (index >= next_) {
    next_ = index + 1;
    return std::nullopt;
  }
  if (!done_.contains(index)) {
    const TimedStep waiting(TimedStep::kWait);
    block_read_.wait(lock, [&] { return done_.contains(index); });
  }
  std::optional<Block> block = std::move(done_.extract(index).mapped());
  done_.erase(done_.begin(), done_.lower_bound(index));  // A long line has passed over these.
  if (block) spares_.push_back(std::move(spare));
  return block;
}

bool ReadAhead::read(std::uint64_t index, Block& block) const {
  constexpr std::uint64_t kLookBack = 512;
  const std::uint64_t start = index * block_bytes_;
  std::string before(std::min(start, kLookBack), '\0');
  file_.read_at(start - before.size(), before);
  const std::size_t line_end = before.rfind('\n');
  if (line_end == std::string::npos) return false;
  const std::size_t carried = block.carried = before.size() - line_end - 1;

  std::string& text = block.text;
  text.reserve(kLookBack + block_bytes_);
  text.resize(carried + block_bytes_);
  before.copy(text.data(), carried, line_end + 1);
  text.resize(carried + file_.read_at(start, std::span(text).subspan(carried)));
  const std::size_t last = text.rfind('\n');
  if (last == std::string::npos || text.find('\0') != std::string::npos || has_lone_return(text)) {
    return false;
  }
  block.partial_line.assign(text, last + 1);
  text.resize(last + 1);
  block.lines = count_lines(text);
  block.is_ascii = ascii_length(text) == text.size();
  return block.is_ascii ||
         (utf8_length(text) == text.size() && text.find(kByteOrderMark) == std::string::npos);
}

}  // namespace lode::internal
