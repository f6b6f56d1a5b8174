#pragma once

#include <atomic>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "core/base/bits.h"
#include "runtime/memory/arena.h"
#include "runtime/wire.h"

namespace lode::internal {

// A network vertex, numbered among those of its label.
using LocalVertex = std::uint32_t;

// The bits of one word of a set that stand for vertices below `end`.
constexpr std::uint64_t bits_below(LocalVertex end, std::size_t word_index) {
  if (end <= 64 * word_index) return 0;
  return end / 64 > word_index ? UINT64_MAX : low_bits<std::uint64_t>(end % 64);
}

// A set of one label's vertices while a pattern is being worked on. It is a view of bits on an
// arena, which several threads may read and change at once.
class VertexSet {
 public:
  VertexSet() = default;
  // All of `label_size` vertices, or none.
  VertexSet(LocalVertex label_size, bool full, Arena& arena);

  std::size_t words() const { return words_.size(); }
  std::uint64_t word(std::size_t index) const {
    return std::atomic_ref(words_[index]).load(std::memory_order_relaxed);
  }
  // 1 if the vertex is in the set and else 0, for sums without branches.
  std::uint32_t count_of(LocalVertex local) const { return (word(local / 64) >> (local % 64)) & 1; }
  bool contains(LocalVertex local) const { return count_of(local) != 0; }
  std::uint64_t count() const;
  std::uint64_t count_below(LocalVertex end) const;

  // True if it was not there.
  bool insert(LocalVertex local) const {
    const std::uint64_t bit = std::uint64_t{1} << (local % 64);
    return !contains(local) &&
           (std::atomic_ref(words_[local / 64]).fetch_or(bit, std::memory_order_relaxed) & bit) ==
               0;
  }
  // The same without an atomic operation or a branch. No other thread may be changing the set.
  bool insert_alone(LocalVertex local) const {
    const std::uint64_t before = word(local / 64);
    const std::uint64_t after = before | std::uint64_t{1} << (local % 64);
    set_word(local / 64, after);
    return after != before;
  }
  void erase(LocalVertex local) const {
    std::atomic_ref(words_[local / 64])
        .fetch_and(~(std::uint64_t{1} << (local % 64)), std::memory_order_relaxed);
  }
  // Only one thread may be changing this word.
  void set_word(std::size_t index, std::uint64_t bits) const {
    std::atomic_ref(words_[index]).store(bits, std::memory_order_relaxed);
  }

  // Adds or removes all the vertices from `begin` to `end`. No other thread may be changing the
  // set.
  void fill(LocalVertex begin, LocalVertex end, bool present) const;

 private:
  std::span<std::uint64_t> words_;
};

template <class Visit>
void for_each_vertex(std::size_t word_index, std::uint64_t bits, const Visit& visit) {
  for (; bits != 0; bits = without_lowest_bit(bits)) {
    visit(static_cast<LocalVertex>(64 * word_index) +
          static_cast<LocalVertex>(std::countr_zero(bits)));
  }
}

// A frequent pattern's domain, kept for its children: as bits or as a list, whichever is smaller.
class StoredDomain {
 public:
  explicit StoredDomain(const VertexSet& set);
  explicit StoredDomain(Unpacker& message);
  void pack(Packer& message) const;

  std::uint64_t count() const { return count_; }
  // Removes from `set` the vertices below `end` that are not in this domain.
  void restrict(const VertexSet& set, LocalVertex end = UINT32_MAX) const;
  void add_to(const VertexSet& set) const;

 private:
  std::uint64_t count_;
  std::vector<std::uint64_t> words_;
  std::vector<LocalVertex> list_;
};

}  // namespace lode::internal
