// The row loops for graphs of low degree, such as molecules, with eight rows in a vector. One load
// gives all the edges of a row's vertex (see NeighbourSlots), and a few byte shuffles say which of
// their targets are free. That is done once for a column. Each extension then costs one comparison
// for eight rows. No loop here ends with a graph, so there is hardly a branch to mispredict, which
// is what the loops of kernel.h spend most of their time on. In return it cannot leave a graph or a
// hopeless extension early, so it pays only where most rows would be read anyway.
#pragma once

#include "core/database/embeddings/kernel.h"

namespace lode::internal {

// Use one on each thread, and only for segments that it suits.
class SlotKernel {
 public:
  // Whether this processor can run it. Otherwise no store is given slots.
  static bool is_usable();
  static bool suits(const Segment& segment) {
    return segment.adjacency->slots != nullptr && !segment.witnesses;
  }
  static std::uint32_t source_column(const Extension& extension) {
    return extension.edge.forward() ? extension.column : extension.from_column;
  }

  // Reads the edges of one column's images, for the calls below. Their extensions must have that
  // source_column().
  void look_up(const Segment& segment, std::uint32_t column);

  // As Kernel::probe(), without a hint.
  std::uint32_t probe(const Segment& segment, const Extension& extension,
                      std::uint32_t allowed_misses, Hit* hits);

  // As Kernel::expand(). Returns false, and appends nothing, if the hits leave out a graph in which
  // the extension fits, or if a graph may be over its budget.
  bool expand(const Segment& segment, const Extension& extension, std::span<const Hit> hits,
              Expansion& out);

 private:
  // By row of the segment, from 0, and padded to whole vectors. The first three hold a byte a slot.
  RawVector<std::uint32_t> targets_;
  RawVector<std::uint32_t> ordinals_;
  RawVector<std::uint32_t> free_ordinals_;  // Empty where the target is taken.
  RawVector<Image> components_;             // The first vertex of each.

  RawVector<std::uint64_t> fits_;  // A bit for each row, or for each slot of each row.
  RawVector<std::uint32_t> fits_before_;
  RawVector<std::uint32_t> fitting_slots_;
};

}  // namespace lode::internal
