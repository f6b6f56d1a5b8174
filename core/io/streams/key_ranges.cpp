#include "core/io/streams/key_ranges.h"

#include <algorithm>

namespace lode::internal {

std::span<const std::string_view> KeyRange::merge(Buffers& buffers) const {
  std::size_t bytes = 0;
  for (const Slice& slice : slices_) bytes += slice.run->buffer_bytes(slice.begin, slice.end);
  if (buffers.bytes.size() < bytes) buffers.bytes = RawVector<char>(bytes);
  std::vector<std::string_view>& records = buffers.records;
  records.clear();
  char* buffer = buffers.bytes.data();
  // Appends the records of some pages, and returns the first of them that is not below `key`.
  const auto read = [&](const SortedRun& run, std::uint64_t begin, std::uint64_t end,
                        std::string_view key) {
    const std::ptrdiff_t first = std::ssize(records);
    run.read(begin, end, buffer, records);
    buffer += run.buffer_bytes(begin, end);
    return std::lower_bound(records.begin() + first, records.end(), key);
  };
  std::vector<std::ptrdiff_t> starts{0};
  for (const Slice& slice : slices_) {
    const auto first = read(*slice.run, slice.begin, slice.straddling, lower_);
    records.erase(records.begin() + starts.back(), first);
    const std::ptrdiff_t straddling = std::ssize(records);
    const auto last = read(*slice.run, slice.straddling, slice.end, upper_);
    records.erase(last, records.end());
    // One page may straddle both bounds.
    const auto rest = records.begin() + straddling;
    records.erase(rest, std::lower_bound(rest, records.end(), std::string_view(lower_)));
    if (std::ssize(records) > starts.back()) starts.push_back(std::ssize(records));
  }

  // Neighbouring slices are merged in pairs, until one is left.
  const std::size_t slices = starts.size() - 1;
  for (std::size_t width = 1; width < slices; width *= 2) {
    buffers.merged.resize(records.size());
    const auto start = [&](std::size_t i) { return records.begin() + starts[std::min(i, slices)]; };
    for (std::size_t i = 0; i < slices; i += 2 * width) {
      std::merge(start(i), start(i + width), start(i + width), start(i + 2 * width),
                 buffers.merged.begin() + starts[i]);
    }
    records.swap(buffers.merged);
  }
  return records;
}

auto KeyRangePlanner::ends_later() const {
  return [this](std::size_t a, std::size_t b) {
    return cursors_[a].page.last_record > cursors_[b].page.last_record;
  };
}

KeyRangePlanner::KeyRangePlanner(std::span<const SortedRun* const> runs, std::size_t least_bytes)
    : range_bytes_(std::max(least_bytes, runs.size() * SortedRun::kPageBytes)) {
  for (const SortedRun* run : runs) {
    cursors_.push_back({run, {}});
    advance(cursors_.size() - 1);
  }
}

void KeyRangePlanner::advance(std::size_t cursor) {
  auto& [run, page] = cursors_[cursor];
  if (run->next_page(page)) {
    heap_.push_back(cursor);
    std::ranges::push_heap(heap_, ends_later());
  } else {
    page.begin = page.end;
  }
}

bool KeyRangePlanner::next(KeyRange& range) {
  if (heap_.empty()) return false;
  range.lower_ = bound_;
  range.slices_.clear();
  for (const auto& [run, page] : cursors_) range.slices_.push_back({run, page.begin, 0, 0});
  for (std::size_t bytes = 0; bytes < range_bytes_ && !heap_.empty();) {
    std::ranges::pop_heap(heap_, ends_later());
    const std::size_t cursor = heap_.back();
    heap_.pop_back();
    bytes += cursors_[cursor].page.bytes;
    bound_.swap(cursors_[cursor].page.last_record);
    advance(cursor);
  }
  range.upper_ = bound_;
  for (std::size_t i = 0; i < cursors_.size(); ++i) {
    range.slices_[i].straddling = cursors_[i].page.begin;
    range.slices_[i].end = cursors_[i].page.end;
  }
  return true;
}

}  // namespace lode::internal
