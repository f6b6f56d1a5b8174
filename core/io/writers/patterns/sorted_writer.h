#pragma once

#include "core/io/streams/external_sort.h"
#include "core/io/streams/output_file.h"
#include "core/io/writers/patterns/pattern_format.h"

namespace lode::internal {

// Writes patterns in an order that does not depend on how they were found: fewest edges first,
// then highest support, then by their text.
class SortedWriter : public PatternSink {
 public:
  // `syntax` must outlive the writer. A stop does not end the writing, as a stopped run must still
  // give the patterns that it has found.
  SortedWriter(const PatternSyntax& syntax, const Parallel& parallel,
               std::size_t memory_bytes = std::size_t{32} << 20)
      : syntax_(&syntax), sort_(memory_bytes, parallel.without_stop()) {}

  std::unique_ptr<Lane> open_lane() override;
  // Call this once the mining has ended.
  void write_to(OutputFile& file);

 private:
  class KeyedLane;

  const PatternSyntax* syntax_;
  ExternalSort sort_;
};

}  // namespace lode::internal
