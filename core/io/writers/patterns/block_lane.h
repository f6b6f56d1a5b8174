#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "core/io/writers/patterns/pattern_format.h"

namespace lode::internal {

// The bodies of some records, which still lack their ids.
struct PatternBlock {
  std::string_view body(std::size_t i) const {
    const std::size_t start = i == 0 ? 0 : ends[i - 1];
    return bodies.view().substr(start, ends[i] - start);
  }

  TextBuffer bodies;
  std::vector<std::size_t> ends;
};

// A lane that passes a block to `write` once it has `block_bytes`, and each second, so that a slow
// run shows its patterns as it goes. `write` may swap the block for another.
std::unique_ptr<PatternSink::Lane> open_block_lane(const PatternSyntax& syntax,
                                                   std::size_t block_bytes,
                                                   std::function<void(PatternBlock&)> write);

}  // namespace lode::internal
