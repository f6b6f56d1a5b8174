#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "core/network/index/domain.h"

namespace lode::internal {

// One vertex's neighbours in a relation, ascending. Beside them lies a Bloom filter of one word for
// each, which answers most questions about vertices that are not neighbours without a search.
class NeighbourList {
 public:
  using FilterWord = std::uint16_t;

  NeighbourList() = default;
  NeighbourList(const LocalVertex* first, const FilterWord* filter, std::uint32_t size)
      : first_(first), filter_(filter), size_(size) {}

  std::uint32_t size() const { return size_; }
  std::span<const LocalVertex> vertices() const { return {first_, size_}; }

  [[gnu::always_inline]] bool holds(LocalVertex wanted) const {
    if (size_ == 0) return false;
    const std::uint64_t bit = filter_bit(wanted, size_);
    if (((filter_[bit / kWordBits] >> (bit % kWordBits)) & 1) == 0) return false;
    // A binary search without branches, because the processor could not predict them.
    const LocalVertex* first = first_;
    for (std::uint32_t size = size_; size > 1; size -= size / 2) {
      first = first[size / 2] <= wanted ? first + size / 2 : first;
    }
    return *first == wanted;
  }

  // `filter` must have a word for each neighbour, all zero.
  static void fill_filter(std::span<const LocalVertex> neighbours, FilterWord* filter) {
    for (const LocalVertex neighbour : neighbours) {
      const std::uint64_t bit = filter_bit(neighbour, neighbours.size());
      filter[bit / kWordBits] |= static_cast<FilterWord>(1U << (bit % kWordBits));
    }
  }

 private:
  static constexpr unsigned kWordBits = 16;

  // Fibonacci hashing, scaled to the filter's length.
  static std::uint64_t filter_bit(LocalVertex vertex, std::uint64_t words) {
    constexpr std::uint32_t kGoldenRatio = 0x9E3779B1;
    const std::uint32_t hash = vertex * kGoldenRatio;
    return hash * words / ((std::uint64_t{1} << 32) / kWordBits);
  }

  const LocalVertex* first_ = nullptr;
  const FilterWord* filter_ = nullptr;
  std::uint32_t size_ = 0;
};

}  // namespace lode::internal
