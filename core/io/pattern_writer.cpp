#include "core/io/pattern_writer.h"

#include <ctime>

namespace lode {
namespace {

// A block and its numbered copy fit the level-2 cache together.
constexpr std::size_t kBlockBytes = std::size_t{128} << 10;
// While another thread is writing, a lane goes on gathering up to this, rather than wait.
constexpr std::size_t kMostBytes = std::size_t{2} << 20;

// The coarse clock costs a few nanoseconds, so it can be read for every pattern.
std::time_t current_second() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
  return now.tv_sec;
}

}  // namespace

class PatternWriter::BlockLane : public Lane {
 public:
  explicit BlockLane(PatternWriter& writer) : writer_(&writer), formatter_(*writer.syntax_) {}

  void write(const FoundPattern& found) override {
    formatter_.append_body(found, bodies_);
    ends_.push_back(bodies_.size());
    // A slow run shows its patterns as it goes.
    if (bodies_.size() < kBlockBytes && current_second() == last_written_) return;
    if (bodies_.size() >= kMostBytes) {
      flush();
    } else if (const std::unique_lock lock(writer_->mutex_, std::try_to_lock); lock.owns_lock()) {
      write_block();
    }
  }

  void flush() override {
    const std::lock_guard lock(writer_->mutex_);
    write_block();
  }

 private:
  void write_block() {
    if (ends_.empty()) return;
    block_.truncate(0);
    const std::string_view opening = writer_->syntax_->opening();
    std::size_t start = 0;
    for (const std::size_t end : ends_) {
      block_ << opening << writer_->next_id_++ << bodies_.view().substr(start, end - start);
      start = end;
    }
    bodies_.truncate(0);
    ends_.clear();
    writer_->output_->write(block_.view());
    last_written_ = current_second();
  }

  PatternWriter* writer_;
  PatternFormatter formatter_;
  TextBuffer bodies_;
  std::vector<std::size_t> ends_;
  TextBuffer block_;
  std::time_t last_written_ = current_second();
};

std::unique_ptr<PatternSink::Lane> PatternWriter::open_lane() {
  return std::make_unique<BlockLane>(*this);
}

}  // namespace lode
