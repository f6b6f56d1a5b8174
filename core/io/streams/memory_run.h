#pragma once

#include <algorithm>

#include "core/io/streams/sorted_run.h"
#include "core/io/streams/text_buffer.h"

namespace lode::internal {

// Gathers records in memory. After sort() it can be read as a run, whose positions count records.
class MemoryRun : public SortedRun {
 public:
  void add(std::string_view record) {
    records_.push_back({bytes_.size(), record.size()});
    bytes_ << record;
  }

  void reserve(std::size_t bytes) { bytes_.reserve(bytes); }

  void sort() {
    std::ranges::sort(records_, {}, [this](const Extent& record) { return text_of(record); });
  }

  void clear() {
    records_.clear();
    bytes_.truncate(0);
  }

  std::size_t size() const { return records_.size(); }
  std::size_t record_bytes() const { return bytes_.size(); }
  std::size_t memory_bytes() const { return bytes_.size() + records_.size() * sizeof(Extent); }
  std::string_view operator[](std::size_t i) const { return text_of(records_[i]); }

  bool next_page(Page& page) const override {
    if (page.end == size()) return false;
    page.begin = page.end;
    page.bytes = 0;
    while (page.end < size() && page.bytes < kPageBytes) {
      page.bytes += sizeof(Extent) + records_[page.end++].size;
    }
    page.last_record = (*this)[page.end - 1];
    return true;
  }

  std::size_t buffer_bytes(std::uint64_t /*begin*/, std::uint64_t /*end*/) const override {
    return 0;
  }

  void read(std::uint64_t begin, std::uint64_t end, char* /*buffer*/,
            std::vector<std::string_view>& records) const override {
    for (std::uint64_t i = begin; i < end; ++i) records.push_back((*this)[i]);
  }

 private:
  struct Extent {
    std::size_t begin;
    std::size_t size;
  };

  std::string_view text_of(const Extent& record) const {
    return {bytes_.view().data() + record.begin, record.size};
  }

  TextBuffer bytes_;
  std::vector<Extent> records_;
};

}  // namespace lode::internal
