#include "core/io/writers/patterns/pattern_writer.h"

#include <ctime>

namespace lode::internal {
namespace {

// At this size, a block and its copy with the ids filled in fit in the level-2 cache together.
constexpr std::size_t kBlockBytes = std::size_t{128} << 10;

// The coarse clock costs a few nanoseconds, so it can be read for every pattern.
std::time_t current_second() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
  return now.tv_sec;
}

}  // namespace

// A thread's turn to write: it reserves a range of pattern ids, and blocks are written in the order
// of their ids. The turn passes to the next thread even if writing fails.
class PatternWriter::Turn {
 public:
  Turn(PatternWriter& writer, std::uint64_t patterns)
      : writer_(&writer),
        first_id_(writer.next_id_.fetch_add(patterns)),
        end_id_(first_id_ + patterns) {}
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;

  ~Turn() {
    wait();
    const std::lock_guard lock(writer_->mutex_);
    writer_->written_ = end_id_;
    writer_->turn_passed_.notify_all();
  }

  std::uint64_t first_id() const { return first_id_; }

  void wait() const {
    std::unique_lock lock(writer_->mutex_);
    writer_->turn_passed_.wait(lock, [&] { return writer_->written_ == first_id_; });
  }

 private:
  PatternWriter* writer_;
  std::uint64_t first_id_;
  std::uint64_t end_id_;
};

class PatternWriter::BlockLane : public Lane {
 public:
  explicit BlockLane(PatternWriter& writer) : writer_(&writer), formatter_(*writer.syntax_) {}

  bool add(const FoundPattern& found) override {
    formatter_.append_body(found, bodies_);
    ends_.push_back(bodies_.size());
    // A block is also written when a new second has begun, so that a slow run shows its patterns as
    // it goes.
    return bodies_.size() >= kBlockBytes || current_second() != last_written_;
  }

  void flush(const Exclusively& exclusively) override {
    if (ends_.empty()) return;
    const Turn turn(*writer_, ends_.size());
    block_.truncate(0);
    const std::string_view opening = writer_->syntax_->opening();
    std::uint64_t id = turn.first_id();
    std::size_t start = 0;
    for (const std::size_t end : ends_) {
      block_ << opening << id++ << bodies_.view().substr(start, end - start);
      start = end;
    }
    bodies_.truncate(0);
    ends_.clear();
    exclusively([&] { turn.wait(); }, [&] { writer_->output_->write(block_.view()); });
    last_written_ = current_second();
  }

 private:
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

}  // namespace lode::internal
