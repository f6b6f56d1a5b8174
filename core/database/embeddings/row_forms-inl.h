// The row operations of the kernel, for bit-set rows and for sparse rows. This file is included
// once for each instruction set, so it has Highway's toggling guard.

#if defined(LODE_ROW_FORMS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef LODE_ROW_FORMS_INL_H
#undef LODE_ROW_FORMS_INL_H
#else
#define LODE_ROW_FORMS_INL_H
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include "core/base/bits.h"
#include "core/base/prefetch.h"
#include "core/database/embeddings/rows.h"

HWY_BEFORE_NAMESPACE();
namespace lode::internal::HWY_NAMESPACE {

// The cache lines from kFirst to kLast, counted from that of `place`. They may lie outside its
// array.
template <int kFirst, int kLast>
HWY_INLINE void prefetch_lines(const void* place) {
  constexpr std::intptr_t kLineBytes = 64;
  for (int line = kFirst; line <= kLast; ++line) {
    const std::intptr_t address = reinterpret_cast<std::intptr_t>(place) + line * kLineBytes;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): pointer arithmetic may not leave the array.
    fetch_soon(reinterpret_cast<const void*>(address));
  }
}

// These two find the run of one edge type at a vertex whose type mask has the type's bit. The first
// counts the mask's lower bits. The second searches, for the rare types that share the last bit.
struct RunByMask {
  TypeMask bit;

  HWY_INLINE std::size_t operator()(Image /*image*/, const StoredVertex& vertex) const {
    return vertex.first_run +
           static_cast<std::uint32_t>(std::popcount(vertex.types & mask_below(bit)));
  }
};

struct RunBySearch {
  TypeMask bit;
  const Adjacency* adjacency;
  std::uint32_t ordinal;

  HWY_INLINE std::size_t operator()(Image image, const StoredVertex& /*vertex*/) const {
    return adjacency->find_run(image, ordinal);
  }
};

template <std::size_t kWords>
class BitRows {
 public:
  static constexpr std::size_t kFreeWords = kWords;

  BitRows(const Segment& segment, const Extension& extension)
      : vertices_(segment.adjacency->vertices),
        targets_(segment.adjacency->target_words),
        free_(segment.free),
        sources_(
            segment.column(extension.edge.forward() ? extension.column : extension.from_column)),
        ends_(segment.column(extension.column)) {}

  HWY_INLINE Image source(std::size_t row) const { return sources_[row]; }
  static constexpr std::size_t most_targets(std::size_t /*run*/) { return 64 * kWords; }

  HWY_INLINE void prefetch_runs(const StoredVertex& vertex) const {
    prefetch_lines<-1, 2>(targets_ + vertex.first_run * kWords);
  }

  HWY_INLINE bool has_free_target(std::size_t row, std::size_t run) const {
    std::uint64_t any = 0;
    for (std::size_t word = 0; word < kWords; ++word) any |= free_targets(row, run, word);
    return any != 0;
  }

  // For a backward extension: whether the run reaches the image of the edge's other end.
  HWY_INLINE bool closes(std::size_t row, std::size_t run) const {
    const std::size_t bit = vertices_[ends_[row]].bit;
    return ((targets_[run * kWords + (kWords == 1 ? 0 : bit / 64)] >> (bit % 64)) & 1) != 0;
  }

  HWY_INLINE void copy_free(std::size_t row, std::uint64_t* free) const {
    std::memcpy(free, free_ + row * kWords, kWords * sizeof *free);
  }

  // Calls add(target) for each free target of the run, but only for the first free one of a set of
  // twins. add() returns where the new row's free set is to be written.
  template <class Add>
  HWY_INLINE void for_each_free_target(std::size_t row, std::size_t run, const Add& add) const {
    const Image component = source(row) - vertices_[source(row)].bit;
    std::uint64_t word_before = 0;
    for (std::size_t word = 0; word < kWords; ++word) {
      const std::uint64_t targets = free_targets(row, run, word);
      // Twins are numbered consecutively and have the same neighbours. So a target has a free twin
      // before it exactly if it follows a twin and the bit before it is a free target too.
      const std::uint64_t follows_target =
          (targets << 1) | (std::exchange(word_before, targets) >> 63);
      for (std::uint64_t rest = targets; rest != 0; rest = without_lowest_bit(rest)) {
        const auto bit = static_cast<unsigned>(std::countr_zero(rest));
        const Image target = component + static_cast<Image>(64 * word) + bit;
        if (((follows_target >> bit) & std::uint64_t{vertices_[target].follows_twin}) != 0) {
          continue;
        }
        std::uint64_t* const free = add(target);
        copy_free(row, free);
        free[word] = free_[row * kWords + word] ^ (std::uint64_t{1} << bit);
      }
    }
  }

 private:
  HWY_INLINE std::uint64_t free_targets(std::size_t row, std::size_t run, std::size_t word) const {
    return targets_[run * kWords + word] & free_[row * kWords + word];
  }

  const StoredVertex* vertices_;
  const std::uint64_t* targets_;
  const std::uint64_t* free_;
  const Image* sources_;
  const Image* ends_;
};

class SparseRows {
 public:
  static constexpr std::size_t kFreeWords = 0;

  SparseRows(const Segment& segment, const Extension& extension)
      : segment_(&segment), edge_(extension.edge) {}

  HWY_INLINE Image source(std::size_t row) const { return segment_->column(edge_.from)[row]; }
  std::size_t most_targets(std::size_t run) const {
    return segment_->adjacency->listed_targets(run).size();
  }

  HWY_INLINE void prefetch_runs(const StoredVertex& vertex) const {
    const Adjacency& graph = *segment_->adjacency;
    if (graph.words == 0) fetch_soon(graph.first_targets + vertex.first_run);
  }

  // These two serve witnesses too, whose store may be of any form.
  HWY_INLINE bool has_free_target(std::size_t row, std::size_t run) const {
    const Adjacency& graph = *segment_->adjacency;
    return (graph.words == 0 && most_targets(run) >= edge_.to) ||
           graph.any_target(source(row), run, [&](Image target) { return is_free(row, target); });
  }

  HWY_INLINE bool closes(std::size_t row, std::size_t run) const {
    return segment_->adjacency->has_target(run, segment_->column(edge_.to)[row]);
  }

  static void copy_free(std::size_t /*row*/, std::uint64_t* /*free*/) {}

  template <class Add>
  HWY_INLINE void for_each_free_target(std::size_t row, std::size_t run, const Add& add) const {
    bool class_is_served = false;
    for (const Image target : segment_->adjacency->listed_targets(run)) {
      // Twins are consecutive in the list of targets. The exception is a twin of the source, which
      // follows a gap because the source is not its own neighbour.
      const bool same_class = segment_->store->vertices[target].follows_twin;
      class_is_served = class_is_served && same_class && target - 1 != source(row);
      if (class_is_served || !is_free(row, target)) continue;
      class_is_served = true;
      add(target);
    }
  }

 private:
  // The pattern's vertices are those below edge_.to, which is the new vertex of a forward edge.
  bool is_free(std::size_t row, Image target) const {
    for (VertexId vertex = edge_.to; vertex-- > 0;) {
      if (segment_->column(vertex)[row] == target) return false;
    }
    return true;
  }

  const Segment* segment_;
  CodeEdge edge_;
};

}  // namespace lode::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
