#pragma once

#include <mutex>

#include "core/io/streams/external_sort.h"
#include "core/io/streams/output.h"
#include "core/io/writers/patterns/pattern_format.h"

namespace lode::internal {

// Writes patterns in an order that does not depend on how they were found: fewest edges first,
// then highest support, then by their text.
class SortedWriter : public PatternSink {
 public:
  // `syntax` must outlive the writer.
  explicit SortedWriter(const PatternSyntax& syntax,
                        std::size_t memory_bytes = std::size_t{32} << 20)
      : syntax_(&syntax), sort_(memory_bytes) {}

  std::unique_ptr<Lane> open_lane() override;
  // Call this once the mining has ended.
  void write_to(Output& output);

 private:
  class KeyedLane;

  const PatternSyntax* syntax_;
  std::mutex mutex_;
  ExternalSort sort_;
};

}  // namespace lode::internal
