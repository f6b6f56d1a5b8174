#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <utility>

#include "runtime/wire.h"

namespace lode::internal {

// The line of each edge in the input, for messages. Edges mostly stand on consecutive lines, so
// only the jumps are recorded.
class EdgeLines {
 public:
  // The lines of consecutive edges. Different stretches may be filled by different threads.
  class Stretch {
   public:
    explicit Stretch(std::uint64_t first_edge) : first_edge_(first_edge), last_jump_(first_edge) {}

    // Says that `count` edges, from position `edge` on, stand on the lines from `line` on.
    void add(std::uint64_t edge, std::uint64_t line, std::uint64_t count) {
      if (line != next_line_) jumps_ << edge - std::exchange(last_jump_, edge) << line - next_line_;
      next_line_ = line + count;
    }

   private:
    friend EdgeLines;

    std::uint64_t first_edge_;
    // Pairs of the number of edges since the last jump and the number of lines skipped. The latter
    // wraps round if the lines go back.
    Packer jumps_;
    std::uint64_t last_jump_;
    std::uint64_t next_line_ = 0;
  };

  Stretch& last() { return stretches_.back(); }
  // The result stays where it is.
  Stretch& begin_stretch(std::uint64_t first_edge) { return stretches_.emplace_back(first_edge); }

  std::uint64_t line_of(std::uint64_t edge) const {
    Stretch stretch = *--std::ranges::upper_bound(stretches_, edge, {}, &Stretch::first_edge_);
    const Bytes jumps = stretch.jumps_.take();
    std::uint64_t line = edge - stretch.first_edge_;
    Unpacker next(jumps);
    for (std::uint64_t jump = stretch.first_edge_; !next.done() && (jump += next.wide()) <= edge;) {
      line += next.wide();
    }
    return line;
  }

 private:
  std::deque<Stretch> stretches_{Stretch(0)};
};

}  // namespace lode::internal
