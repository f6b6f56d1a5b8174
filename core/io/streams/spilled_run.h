#pragma once

#include <atomic>

#include "core/io/streams/descriptor.h"
#include "core/io/streams/positional_file.h"
#include "core/io/streams/sorted_run.h"
#include "core/io/streams/text_buffer.h"

namespace lode::internal {

// The nameless file in $TMPDIR that holds the runs of one sort. Any thread may use it.
class SpillFile {
 public:
  SpillFile();

  std::uint64_t reserve(std::uint64_t bytes) { return size_.fetch_add(bytes); }
  void write(std::uint64_t offset, std::string_view bytes);
  // Frees the memory that writing has mapped. Call it after the last write.
  void end_writing();
  void read(std::uint64_t offset, char* buffer, std::size_t size) const;
  // Gives the space back to the disk, where the file system can do that.
  void discard(std::uint64_t offset, std::uint64_t size) const;

 private:
  Descriptor descriptor_;
  PositionalFile writer_;
  std::atomic<std::uint64_t> size_ = 0;
};

// A run in a SpillFile, whose positions count bytes. A page is a header and then its records, each
// preceded by its length. One thread adds the records in order and calls finish(); then any thread
// may read them.
class SpilledRun : public SortedRun {
 public:
  // The totals must be known, so that the run can be given a place of its own in the file.
  SpilledRun(SpillFile& file, std::uint64_t records, std::uint64_t record_bytes);

  void add(std::string_view record);
  void finish();
  // Frees the run's space on the disk. It cannot be read afterwards.
  void discard() const { file_->discard(start_, file_bytes_); }

  std::uint64_t size() const { return records_; }
  std::uint64_t record_bytes() const { return record_bytes_; }

  bool next_page(Page& page) const override;
  std::size_t buffer_bytes(std::uint64_t begin, std::uint64_t end) const override {
    return end - begin;
  }
  void read(std::uint64_t begin, std::uint64_t end, char* buffer,
            std::vector<std::string_view>& records) const override;

 private:
  struct Header {
    std::uint64_t bytes = 0;  // Of the records and their lengths.
    std::uint64_t last_record_bytes = 0;
  };

  void end_page();
  void write_pages();

  SpillFile* file_;
  std::uint64_t records_;
  std::uint64_t record_bytes_;
  std::uint64_t start_;
  std::uint64_t file_bytes_ = 0;
  TextBuffer unwritten_;
  Header open_page_;
};

}  // namespace lode::internal
