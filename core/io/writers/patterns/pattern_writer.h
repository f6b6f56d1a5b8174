#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <mutex>

#include "core/io/streams/output.h"
#include "core/io/writers/patterns/pattern_format.h"

namespace lode::internal {

// Writes patterns as they are found, in large blocks from each thread, and numbers them from 0 in
// the order of the file. Its memory does not grow with their number.
class PatternWriter : public PatternSink {
 public:
  // Both must outlive the writer.
  PatternWriter(const PatternSyntax& syntax, Output& output) : syntax_(&syntax), output_(&output) {}

  std::unique_ptr<Lane> open_lane() override;

 private:
  class BlockLane;
  class Turn;

  const PatternSyntax* syntax_;
  Output* output_;
  std::atomic<std::uint64_t> next_id_ = 0;
  std::mutex mutex_;
  std::condition_variable turn_passed_;
  std::uint64_t written_ = 0;
};

}  // namespace lode::internal
