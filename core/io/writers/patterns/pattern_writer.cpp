#include "core/io/writers/patterns/pattern_writer.h"

#include <ctime>

#include "core/io/writers/patterns/record_writer.h"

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

class PatternWriter::BlockLane : public Lane {
 public:
  explicit BlockLane(PatternWriter& writer)
      : formatter_(*writer.syntax_), writer_(writer.writer_, writer.syntax_->opening()) {}

  bool add(const FoundPattern& found) override {
    formatter_.append_body(found, bodies_);
    ends_.push_back(bodies_.size());
    // A block is also written when a new second has begun, so that a slow run shows its patterns as
    // it goes.
    return bodies_.size() >= kBlockBytes || current_second() != last_written_;
  }

  bool needs_flush() const override { return !ends_.empty(); }

  void flush() override {
    writer_.write(ends_.size(), bodies_.size(), [&](std::size_t i) {
      const std::size_t start = i == 0 ? 0 : ends_[i - 1];
      return bodies_.view().substr(start, ends_[i] - start);
    });
    bodies_.truncate(0);
    ends_.clear();
    last_written_ = current_second();
  }

 private:
  PatternFormatter formatter_;
  TextBuffer bodies_;
  std::vector<std::size_t> ends_;
  RecordWriter writer_;
  std::time_t last_written_ = current_second();
};

std::unique_ptr<PatternSink::Lane> PatternWriter::open_lane() {
  return std::make_unique<BlockLane>(*this);
}

}  // namespace lode::internal
