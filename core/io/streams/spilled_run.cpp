#include "core/io/streams/spilled_run.h"

#include <fcntl.h>
#include <fmt/core.h>

#include <cerrno>

#include "core/base/error.h"
#include "core/io/streams/temporary_file.h"
#include "runtime/simulation/timed_step.h"

namespace lode::internal {
namespace {

[[noreturn]] void refuse_spilling() {
  const std::string cause = system_message(errno);
  throw OutputError(
      temporary_folder(),
      fmt::format("cannot keep a temporary file for sorting: {}; set TMPDIR to a folder with room",
                  cause));
}

Descriptor open_spill_file() {
  Descriptor file = open_temporary_file();
  if (!file.valid()) refuse_spilling();
  return file;
}

template <class Value>
std::string_view bytes_of_value(const Value& value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

template <class Value>
Value take_value(const char*& position) {
  Value value;
  std::memcpy(&value, position, sizeof value);
  position += sizeof value;
  return value;
}

}  // namespace

SpillFile::SpillFile() : descriptor_(open_spill_file()), writer_(descriptor_.get()) {}

void SpillFile::write(std::uint64_t offset, std::string_view bytes) {
  const TimedStep step(TimedStep::kWrite);
  if (!writer_.write(offset, bytes)) refuse_spilling();
}

void SpillFile::end_writing() {
  if (!writer_.trim(size_)) refuse_spilling();
}

void SpillFile::read(std::uint64_t offset, char* buffer, std::size_t size) const {
  for (std::size_t done = 0; done < size;) {
    const ssize_t count =
        ::pread(descriptor_.get(), buffer + done, size - done, static_cast<off_t>(offset + done));
    if (count <= 0) refuse_spilling();
    done += static_cast<std::size_t>(count);
  }
}

void SpillFile::discard(std::uint64_t offset, std::uint64_t size) const {
  ::fallocate(descriptor_.get(), FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE,
              static_cast<off_t>(offset), static_cast<off_t>(size));
}

SpilledRun::SpilledRun(SpillFile& file, std::uint64_t records, std::uint64_t record_bytes)
    : file_(&file), records_(records), record_bytes_(record_bytes) {
  const std::uint64_t bytes = record_bytes + records * sizeof(std::uint64_t);
  const std::uint64_t most_pages = bytes / kPageBytes + 1;
  start_ = file.reserve(bytes + most_pages * sizeof(Header));
}

void SpilledRun::add(std::string_view record) {
  constexpr std::size_t kWriteBytes = std::size_t{256} << 10;
  if (open_page_.bytes == 0) unwritten_ << bytes_of_value(open_page_);  // end_page() fills it in.
  const std::uint64_t length = record.size();
  unwritten_ << bytes_of_value(length) << record;
  open_page_ = {open_page_.bytes + sizeof length + length, length};
  if (open_page_.bytes < kPageBytes) return;
  end_page();
  if (unwritten_.size() >= kWriteBytes) write_pages();
}

void SpilledRun::finish() {
  if (open_page_.bytes > 0) end_page();
  write_pages();
  unwritten_ = {};
}

void SpilledRun::end_page() {
  unwritten_.overwrite(unwritten_.size() - open_page_.bytes - sizeof(Header),
                       bytes_of_value(open_page_));
  open_page_ = {};
}

void SpilledRun::write_pages() {
  file_->write(start_ + file_bytes_, unwritten_.view());
  file_bytes_ += unwritten_.size();
  unwritten_.truncate(0);
}

bool SpilledRun::next_page(Page& page) const {
  if (page.end == file_bytes_) return false;
  Header header;
  file_->read(start_ + page.end, reinterpret_cast<char*>(&header), sizeof header);
  page.begin = page.end;
  page.bytes = header.bytes;
  page.end += sizeof header + header.bytes;
  page.last_record.resize(header.last_record_bytes);
  file_->read(start_ + page.end - header.last_record_bytes, page.last_record.data(),
              header.last_record_bytes);
  return true;
}

void SpilledRun::read(std::uint64_t begin, std::uint64_t end, char* buffer,
                      std::vector<std::string_view>& records) const {
  file_->read(start_ + begin, buffer, end - begin);
  for (const char* position = buffer; position < buffer + (end - begin);) {
    const auto header = take_value<Header>(position);
    for (const char* const page_end = position + header.bytes; position < page_end;) {
      const auto length = take_value<std::uint64_t>(position);
      records.emplace_back(position, length);
      position += length;
    }
  }
}

}  // namespace lode::internal
