#include "core/io/streams/external_sort.h"

#include <fmt/core.h>

#include <cerrno>
#include <cstdlib>
#include <queue>

#include "core/base/error.h"
#include "core/io/streams/output_file.h"

namespace lode::internal {
namespace {

constexpr std::size_t kWriteBytes = std::size_t{1} << 20;
constexpr std::size_t kLeastReadBytes = std::size_t{4} << 10;

std::string temporary_folder() {
  const char* const folder = secure_getenv("TMPDIR");
  return folder != nullptr && *folder != '\0' ? folder : "/tmp";
}

[[noreturn]] void refuse() {
  const std::string cause = system_message(errno);
  throw OutputError(
      temporary_folder(),
      fmt::format("cannot keep a temporary file for sorting: {}; set TMPDIR to a folder with room",
                  cause));
}

}  // namespace

// Reads back one sorted run, in which each record is preceded by its length.
class ExternalSort::RunReader {
 public:
  RunReader(int file, Extent run, std::size_t read_bytes)
      : file_(file), unread_(run), read_bytes_(read_bytes) {}

  bool advance() {
    if (start_ == buffer_.size() && unread_.begin == unread_.end) return false;
    std::uint64_t length = 0;
    std::memcpy(&length, take(sizeof length).data(), sizeof length);
    record_ = take(length);
    return true;
  }

  std::string_view record() const { return record_; }

 private:
  std::string_view take(std::size_t count) {
    while (buffer_.size() - start_ < count) {
      buffer_.erase(0, std::exchange(start_, 0));
      const std::size_t have = buffer_.size();
      const std::size_t wanted =
          std::min(std::max(count - have, read_bytes_), unread_.end - unread_.begin);
      buffer_.resize(have + wanted);
      const ssize_t got =
          ::pread(file_, buffer_.data() + have, wanted, static_cast<off_t>(unread_.begin));
      if (got <= 0) refuse();
      buffer_.resize(have + static_cast<std::size_t>(got));
      unread_.begin += static_cast<std::size_t>(got);
    }
    start_ += count;
    return std::string_view(buffer_).substr(start_ - count, count);
  }

  int file_;
  Extent unread_;
  std::size_t read_bytes_;
  std::string buffer_;
  std::size_t start_ = 0;
  std::string_view record_;
};

void ExternalSort::add(std::string_view record) {
  if (bytes_.size() + record.size() + records_.size() * sizeof(Extent) > memory_bytes_) spill();
  records_.push_back({bytes_.size(), bytes_.size() + record.size()});
  bytes_ << record;
}

void ExternalSort::drain_memory(const std::function<void(std::string_view)>& visit) {
  const auto text = [bytes = bytes_.view()](const Extent& record) {
    return bytes.substr(record.begin, record.end - record.begin);
  };
  std::ranges::sort(records_, {}, text);
  for (const Extent& record : records_) visit(text(record));
  records_.clear();
  bytes_.truncate(0);
}

void ExternalSort::spill() {
  if (!file_.valid()) {
    std::string name = temporary_folder() + "/lode-sort-XXXXXX";
    file_ = Descriptor(::mkstemp(name.data()));
    if (!file_.valid()) refuse();
    ::unlink(name.c_str());
  }
  const std::uint64_t begin = runs_.empty() ? 0 : runs_.back().end;
  runs_.push_back({begin, begin});
  TextBuffer block;
  const auto write_block = [&] {
    if (!write_fully(file_.get(), block.view())) refuse();
    runs_.back().end += block.size();
    block.truncate(0);
  };
  drain_memory([&](std::string_view record) {
    const std::uint64_t length = record.size();
    block << std::string_view(reinterpret_cast<const char*>(&length), sizeof length) << record;
    if (block.size() >= kWriteBytes) write_block();
  });
  write_block();
}

void ExternalSort::drain(const std::function<void(std::string_view)>& visit) {
  if (runs_.empty()) {
    drain_memory(visit);
    return;
  }
  spill();
  bytes_ = {};
  const std::size_t read_bytes = std::max(kLeastReadBytes, memory_bytes_ / 4 / runs_.size());
  std::vector<RunReader> readers;
  readers.reserve(runs_.size());
  const auto is_later = [](const RunReader* a, const RunReader* b) {
    return a->record() > b->record();
  };
  std::priority_queue<RunReader*, std::vector<RunReader*>, decltype(is_later)> queue(is_later);
  for (const Extent& run : runs_) {
    if (readers.emplace_back(file_.get(), run, read_bytes).advance()) queue.push(&readers.back());
  }
  while (!queue.empty()) {
    RunReader* const reader = queue.top();
    queue.pop();
    visit(reader->record());
    if (reader->advance()) queue.push(reader);
  }
}

}  // namespace lode::internal
