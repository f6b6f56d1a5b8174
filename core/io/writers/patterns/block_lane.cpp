#include "core/io/writers/patterns/block_lane.h"

#include <ctime>

namespace lode::internal {
namespace {

// The coarse clock costs a few nanoseconds, so it can be read for every pattern.
std::time_t current_second() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
  return now.tv_sec;
}

class BlockLane : public PatternSink::Lane {
 public:
  BlockLane(const PatternSyntax& syntax, std::size_t block_bytes,
            std::function<void(PatternBlock&)> write)
      : formatter_(syntax), block_bytes_(block_bytes), write_(std::move(write)) {}

  bool add(const FoundPattern& found) override {
    formatter_.append_body(found, block_.bodies);
    block_.ends.push_back(block_.bodies.size());
    return block_.bodies.size() >= block_bytes_ || current_second() != last_written_;
  }

  bool needs_flush() const override { return !block_.ends.empty(); }

  void flush() override {
    write_(block_);
    block_.bodies.truncate(0);
    block_.ends.clear();
    last_written_ = current_second();
  }

 private:
  PatternFormatter formatter_;
  std::size_t block_bytes_;
  std::function<void(PatternBlock&)> write_;
  PatternBlock block_;
  std::time_t last_written_ = current_second();
};

}  // namespace

std::unique_ptr<PatternSink::Lane> open_block_lane(const PatternSyntax& syntax,
                                                   std::size_t block_bytes,
                                                   std::function<void(PatternBlock&)> write) {
  return std::make_unique<BlockLane>(syntax, block_bytes, std::move(write));
}

}  // namespace lode::internal
