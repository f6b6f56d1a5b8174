#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/base/raw_vector.h"
#include "core/database/embeddings/rows.h"

namespace lode::internal {

// Counts all the forward extensions of one pattern vertex, in one scan of its images' neighbours.
struct NeighbourScan {
  static constexpr std::uint32_t kUnwanted = UINT32_MAX;

  struct Slot {
    std::uint32_t extension = kUnwanted;
    std::uint32_t last_group = 0;
  };
  struct ScanHit {
    std::uint32_t extension;
    Hit hit;
  };

  std::vector<Slot> by_ordinal;
  RawVector<ScanHit> hits;  // The result, by ascending group.
};

// Collects a child's rows while their number is still unknown. Each is a parent row and a new
// image.
struct Expansion {
  // A graph keeps at most `rows_per_graph` rows, or `rows_per_edge` for each edge if that is more.
  std::uint32_t rows_per_graph = 0;
  double rows_per_edge = 0;
  TypeMask reverse_bit = 0;  // The bit of the new edge's reverse type.

  // The caller allocates these three, with one entry for each hit, and one more in `starts`.
  std::uint32_t* graphs = nullptr;
  std::uint32_t* starts = nullptr;
  TypeMask* hints = nullptr;
  std::uint32_t groups = 0;

  RawVector<std::uint32_t> parent_rows;
  RawVector<Image> new_images;  // Of the rightmost vertex.
  RawVector<std::uint64_t> free;
  std::uint32_t rows = 0;

  std::vector<std::uint32_t> over_budget;  // Graphs that got no rows, as they have too many.

  [[gnu::noinline]] void grow(std::size_t capacity);
};

// The loops over the rows of one form. They are compiled once for each instruction set.
class Kernel {
 public:
  virtual ~Kernel() = default;

  // Lists the groups in which the extension fits, and returns their number. Gives up as soon as
  // more than `allowed_misses` groups have failed. Groups that lack a bit of `hint` are misses.
  virtual std::uint32_t probe(const Segment& segment, const Extension& extension, TypeMask hint,
                              std::uint32_t allowed_misses, Hit* hits) const = 0;

  // As probe(), for all the forward extensions that `scan` wants at the vertex of `extension`.
  virtual void scan(const Segment& segment, const Extension& extension,
                    NeighbourScan& scan) const = 0;

  // Appends the rows that the extension gives.
  virtual void expand(const Segment& segment, const Extension& extension, std::span<const Hit> hits,
                      Expansion& expansion) const = 0;

  // Adds to counts[b], for each bit b of `wanted`, the groups whose hint has it.
  virtual void count_hints(const Segment& segment, TypeMask wanted,
                           std::uint32_t* counts) const = 0;
};

// The kernels for the best instruction set that this processor has.
class Kernels {
 public:
  Kernels();

  const Kernel& of(const Segment& segment) const {
    return *by_form_[static_cast<std::size_t>(segment.form())];
  }
  const char* instruction_set() const { return instruction_set_; }

 private:
  std::array<const Kernel*, kForms.size()> by_form_{};
  const char* instruction_set_;
};

}  // namespace lode::internal
