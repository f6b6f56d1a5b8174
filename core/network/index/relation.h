#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "core/base/bits.h"
#include "core/base/raw_vector.h"
#include "core/network/index/neighbour_list.h"

namespace lode::internal {

struct VertexPair {
  LocalVertex from;
  LocalVertex to;

  auto operator<=>(const VertexPair&) const = default;
};

// The edges of one type: for each vertex of one label, its neighbours of another, ascending. Only
// vertices that have such an edge get a list, and a pattern reads only the types that it holds.
class Relation {
 public:
  [[gnu::always_inline]] NeighbourList list(LocalVertex source) const {
    const std::uint32_t* start = nullptr;
    if (!starts_by_vertex_.empty()) [[likely]] {
      start = &starts_by_vertex_[source];
    } else {
      const std::uint32_t position = position_of(source);
      if (position == kAbsent) return {};
      start = &starts_[position];
    }
    return {targets_.data() + start[0], filters_.data() + start[0], start[1] - start[0]};
  }
  [[gnu::always_inline]] std::span<const LocalVertex> neighbours(LocalVertex source) const {
    return list(source).vertices();
  }

  std::uint32_t sources_below(LocalVertex end) const;
  std::uint32_t most_neighbours() const { return most_neighbours_; }

  template <class Visit>
  void for_each_source(const Visit& visit) const {
    for_each_source_in(0, UINT32_MAX, visit);
  }

  // The same for the sources in [begin, end). `begin` must be a multiple of 32, and so must `end`
  // unless it is the last.
  template <class Visit>
  void for_each_source_in(LocalVertex begin, LocalVertex end, const Visit& visit) const {
    for (auto rare = std::ranges::lower_bound(rare_sources_, begin);
         rare != rare_sources_.end() && *rare < end; ++rare) {
      visit(*rare);
    }
    for (std::size_t i = begin / 32; i < std::min(blocks_.size(), (std::size_t{end} + 31) / 32);
         ++i) {
      for_each_vertex(i / 2, std::uint64_t{blocks_[i].bits} << (i % 2 * 32), visit);
    }
  }

  // Puts `pairs`, which must be sorted, in place of the sources from `first` on.
  void replace_from(LocalVertex first, std::span<const VertexPair> pairs, LocalVertex label_size);

 private:
  friend class RelationBuilder;

  static constexpr std::uint32_t kAbsent = UINT32_MAX;

  // Which of 32 vertices are sources, and how many sources come before them.
  struct Block {
    std::uint32_t bits;
    std::uint32_t sources_before;
  };

  std::uint32_t position_of_rare(LocalVertex source) const;

  [[gnu::always_inline]] std::uint32_t position_of(LocalVertex source) const {
    if (blocks_.empty()) [[unlikely]] {
      return position_of_rare(source);
    }
    const Block block = blocks_[source / 32];
    const std::uint32_t bit = 1U << (source % 32);
    return (block.bits & bit) != 0 ? block.sources_before + count_bits(block.bits & mask_below(bit))
                                   : kAbsent;
  }

  void count_sources();
  // For the lists at these positions, whose arcs end at `end_arc`.
  void fill_filters(std::uint32_t begin, std::uint32_t end, std::uint32_t end_arc);
  // For the vertices of these blocks, whose arcs end at `end_arc`.
  void fill_starts_by_vertex(std::size_t begin, std::size_t end, std::uint32_t end_arc);

  RawVector<Block> blocks_;
  // In place of blocks_, where those would be nearly empty.
  std::vector<LocalVertex> rare_sources_;
  RawVector<std::uint32_t> starts_{0};
  // A shortcut past blocks_, which is empty where it would take too much memory.
  RawVector<std::uint32_t> starts_by_vertex_;
  RawVector<LocalVertex> targets_;
  RawVector<NeighbourList::FilterWord> filters_;  // By arc.
  std::uint32_t most_neighbours_ = 0;
};

}  // namespace lode::internal
