#include "core/io/writers/patterns/sorted_writer.h"

namespace lode::internal {
namespace {

constexpr std::size_t kKeyBytes = 2 * sizeof(std::uint64_t);
constexpr std::size_t kBatchBytes = std::size_t{256} << 10;

// Most significant byte first, so that bytes sort as the numbers do.
void append_key_part(std::uint64_t number, TextBuffer& text) {
  for (int shift = 56; shift >= 0; shift -= 8) text << static_cast<char>(number >> shift);
}

}  // namespace

class SortedWriter::KeyedLane : public Lane {
 public:
  explicit KeyedLane(SortedWriter& writer) : writer_(&writer), formatter_(*writer.syntax_) {}

  bool add(const FoundPattern& found) override {
    append_key_part(found.pattern.edge_count(), records_);
    append_key_part(~found.support, records_);
    formatter_.append_body(found, records_);
    ends_.push_back(records_.size());
    return records_.size() >= kBatchBytes;
  }

  void flush(const Exclusively& exclusively) override {
    std::unique_lock lock(writer_->mutex_, std::defer_lock);
    const auto add_records = [&] {
      std::size_t start = 0;
      for (const std::size_t end : ends_) {
        writer_->sort_.add(records_.view().substr(start, end - start));
        start = end;
      }
    };
    exclusively([&] { lock.lock(); }, add_records);
    records_.truncate(0);
    ends_.clear();
  }

 private:
  SortedWriter* writer_;
  PatternFormatter formatter_;
  TextBuffer records_;
  std::vector<std::size_t> ends_;
};

std::unique_ptr<PatternSink::Lane> SortedWriter::open_lane() {
  return std::make_unique<KeyedLane>(*this);
}

void SortedWriter::write_to(Output& output) {
  TextBuffer block;
  std::uint64_t id = 0;
  sort_.drain([&](std::string_view record) {
    block << syntax_->opening() << id++ << record.substr(kKeyBytes);
    if (block.size() < kBatchBytes) return;
    output.write(block.view());
    block.truncate(0);
  });
  output.write(block.view());
}

}  // namespace lode::internal
