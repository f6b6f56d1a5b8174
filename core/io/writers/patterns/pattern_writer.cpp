#include "core/io/writers/patterns/pattern_writer.h"

#include "core/io/writers/patterns/block_lane.h"
#include "core/io/writers/patterns/record_writer.h"

namespace lode::internal {

std::unique_ptr<PatternSink::Lane> PatternWriter::open_lane() {
  // At this size, a block and its copy with the ids filled in fit in the level-2 cache together.
  constexpr std::size_t kBlockBytes = std::size_t{128} << 10;
  const auto records = std::make_shared<RecordWriter>(writer_, syntax_->opening());
  return open_block_lane(*syntax_, kBlockBytes, [records](const PatternBlock& block) {
    records->write(block.ends.size(), block.bodies.size(),
                   [&](std::size_t i) { return block.body(i); });
  });
}

}  // namespace lode::internal
