#include "core/io/writers/patterns/sorted_writer.h"

#include <list>
#include <mutex>

#include "core/io/writers/patterns/record_writer.h"

namespace lode::internal {
namespace {

constexpr std::size_t kKeyBytes = 2 * sizeof(std::uint64_t);

// Most significant byte first, so that bytes sort as the numbers do.
void append_key_part(std::uint64_t number, TextBuffer& text) {
  for (int shift = 56; shift >= 0; shift -= 8) text << static_cast<char>(number >> shift);
}

// Merges ranges of keyed records and writes them, from many threads at once.
class RangeWriter {
 public:
  RangeWriter(OutputFile& file, std::string_view opening) : writer_(file), opening_(opening) {}

  void write(std::uint64_t index, const KeyRange& range) {
    try {
      std::list<Workspace> borrowed = borrow();
      Workspace& workspace = borrowed.front();
      const std::span<const std::string_view> records = range.merge(workspace.buffers);
      std::uint64_t body_bytes = 0;
      for (const std::string_view record : records) body_bytes += record.size() - kKeyBytes;
      const auto body_of = [&](std::size_t i) { return records[i].substr(kKeyBytes); };
      workspace.writer.write(records.size(), body_bytes, body_of, index);
      const std::lock_guard lock(mutex_);
      idle_.splice(idle_.begin(), borrowed);
    } catch (...) {
      // Later ranges wait for this one to take its ticket.
      writer_.fail(std::current_exception());
      throw;
    }
  }

 private:
  struct Workspace {
    Workspace(OrderedWriter& ordered, std::string_view opening) : writer(ordered, opening) {}

    KeyRange::Buffers buffers;
    RecordWriter writer;
  };

  // Workspaces are reused, so that there are no more of them than threads.
  std::list<Workspace> borrow() {
    std::list<Workspace> borrowed;
    const std::lock_guard lock(mutex_);
    if (idle_.empty()) idle_.emplace_back(writer_, opening_);
    borrowed.splice(borrowed.begin(), idle_, idle_.begin());
    return borrowed;
  }

  OrderedWriter writer_;
  std::string_view opening_;
  std::mutex mutex_;
  std::list<Workspace> idle_;
};

}  // namespace

class SortedWriter::KeyedLane : public Lane {
 public:
  explicit KeyedLane(SortedWriter& writer)
      : formatter_(*writer.syntax_), sorted_(&writer.sort_.open_lane()) {}

  bool add(const FoundPattern& found) override {
    record_.truncate(0);
    append_key_part(found.pattern.edge_count(), record_);
    append_key_part(~found.support, record_);
    formatter_.append_body(found, record_);
    sorted_->add(record_.view());
    return false;
  }

 private:
  PatternFormatter formatter_;
  ExternalSort::Lane* sorted_;
  TextBuffer record_;
};

std::unique_ptr<PatternSink::Lane> SortedWriter::open_lane() {
  return std::make_unique<KeyedLane>(*this);
}

void SortedWriter::write_to(OutputFile& file) {
  RangeWriter writer(file, syntax_->opening());
  sort_.drain([&](std::uint64_t index, const KeyRange& range) { writer.write(index, range); });
}

}  // namespace lode::internal
