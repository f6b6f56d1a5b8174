// What a row of each form can answer about its graph. Included once for each instruction set, so
// it has Highway's toggling guard.

#if defined(LODE_ROW_FORMS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef LODE_ROW_FORMS_INL_H
#undef LODE_ROW_FORMS_INL_H
#else
#define LODE_ROW_FORMS_INL_H
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <bit>

#include "core/database/rows.h"

HWY_BEFORE_NAMESPACE();
namespace lode::HWY_NAMESPACE {

// Finds, at any vertex, the run of one edge type.
class RunFinder {
 public:
  RunFinder(const Shelf& shelf, std::uint32_t rank)
      : shelf_(&shelf), vertices_(shelf.vertices.data()), rank_(rank), bit_(type_bit(rank)) {}

  HWY_INLINE std::uint32_t at(Image image) const {
    const Shelf::Vertex& vertex = vertices_[image];
    if (HWY_UNLIKELY(rank_ >= kMaskedRanks)) {
      return (vertex.types & bit_) != 0 ? shelf_->find_run(image, rank_) : Shelf::kNoRun;
    }
    const auto runs_before = static_cast<std::uint32_t>(std::popcount(vertex.types & (bit_ - 1)));
    const std::uint32_t all_if_present = 0 - ((vertex.types >> rank_) & 1);
    return (vertex.first_run + runs_before) & all_if_present;
  }

 private:
  const Shelf* shelf_;
  const Shelf::Vertex* vertices_;
  std::uint32_t rank_;
  TypeMask bit_;
};

template <std::size_t kWords>
class BitRows {
 public:
  static constexpr std::size_t kFreeWords = kWords;

  BitRows(const Segment& segment, const Extension& extension)
      : vertices_(segment.shelf->vertices.data()),
        targets_(segment.shelf->target_words.data()),
        free_(segment.free),
        sources_(segment.column(extension.edge.forward() ? extension.column : 0)),
        ends_(segment.column(extension.column)) {}

  HWY_INLINE Image source(std::uint32_t row) const { return sources_[row]; }

  HWY_INLINE bool has_free_target(std::uint32_t row, std::uint32_t run) const {
    std::uint64_t any = 0;
    for (std::size_t word = 0; word < kWords; ++word) any |= free_targets(row, run, word);
    return any != 0;
  }

  // For a backward extension: whether the run reaches the image of the edge's other end.
  HWY_INLINE bool closes(std::uint32_t row, std::uint32_t run) const {
    const std::size_t bit = vertices_[ends_[row]].bit;
    return ((targets_[run * kWords + (kWords == 1 ? 0 : bit / 64)] >> (bit % 64)) & 1) != 0;
  }

  // Calls `visit` on the run's free targets, first twins only, for as long as it returns true.
  template <class Visit>
  HWY_INLINE bool for_each_free_target(std::uint32_t row, std::uint32_t run,
                                       const Visit& visit) const {
    const Image component = source(row) - vertices_[source(row)].bit;
    Image previous = component - 2;
    for (std::size_t word = 0; word < kWords; ++word) {
      for (std::uint64_t rest = free_targets(row, run, word); rest != 0; rest &= rest - 1) {
        const Image target =
            component + static_cast<Image>(64 * word) + static_cast<Image>(std::countr_zero(rest));
        // A free twin before the target has the same neighbours, so it has just been seen.
        const bool has_free_twin = vertices_[target].follows_twin & (previous + 1 == target);
        previous = target;
        if (!has_free_twin && !visit(target)) return false;
      }
    }
    return true;
  }

 private:
  HWY_INLINE std::uint64_t free_targets(std::uint32_t row, std::uint32_t run,
                                        std::size_t word) const {
    return targets_[run * kWords + word] & free_[row * kWords + word];
  }

  const Shelf::Vertex* vertices_;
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

  HWY_INLINE Image source(std::uint32_t row) const { return segment_->column(edge_.from)[row]; }

  HWY_INLINE bool has_free_target(std::uint32_t row, std::uint32_t run) const {
    const std::span<const Image> targets = segment_->shelf->targets_of(run);
    return targets.size() >= edge_.to ||
           std::ranges::any_of(targets, [&](Image target) { return is_free(row, target); });
  }

  HWY_INLINE bool closes(std::uint32_t row, std::uint32_t run) const {
    return std::ranges::binary_search(segment_->shelf->targets_of(run),
                                      segment_->column(edge_.to)[row]);
  }

  template <class Visit>
  HWY_INLINE bool for_each_free_target(std::uint32_t row, std::uint32_t run,
                                       const Visit& visit) const {
    bool class_is_served = false;
    for (const Image target : segment_->shelf->targets_of(run)) {
      // Twins are neighbours of the same vertices, but for the source itself, which is not free.
      const bool same_class = segment_->shelf->vertices[target].follows_twin;
      class_is_served = class_is_served && same_class && target - 1 != source(row);
      if (class_is_served || !is_free(row, target)) continue;
      class_is_served = true;
      if (!visit(target)) return false;
    }
    return true;
  }

 private:
  // A forward edge leads to the first vertex that the pattern does not have yet.
  bool is_free(std::uint32_t row, Image target) const {
    for (VertexId vertex = edge_.to; vertex-- > 0;) {
      if (segment_->column(vertex)[row] == target) return false;
    }
    return true;
  }

  const Segment* segment_;
  CodeEdge edge_;
};

}  // namespace lode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
