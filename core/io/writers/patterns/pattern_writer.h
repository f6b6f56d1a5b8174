#pragma once

#include "core/io/streams/ordered_writer.h"
#include "core/io/writers/patterns/pattern_format.h"

namespace lode::internal {

// Writes patterns as they are found, in large blocks from each thread, and numbers them from 0 in
// the order of the file. Its memory does not grow with their number.
class PatternWriter : public PatternSink {
 public:
  // Both must outlive the writer.
  PatternWriter(const PatternSyntax& syntax, OutputFile& file) : syntax_(&syntax), writer_(file) {}

  std::unique_ptr<Lane> open_lane() override;

 private:
  const PatternSyntax* syntax_;
  OrderedWriter writer_;
};

}  // namespace lode::internal
