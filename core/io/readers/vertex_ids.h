#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/base/random.h"
#include "core/graph/graph_set.h"

namespace lode {

// Numbers the vertices of one graph from 0, in order of declaration. As long as their ids count
// upwards from the first, which is the usual case, it needs no table.
class VertexIds {
 public:
  void clear() {
    // New tables, as clearing a large one would cost its size again for each small graph after it.
    if (count_ > consecutive_) *this = {};
    count_ = consecutive_ = 0;
  }

  // False if the id is taken.
  bool add(const VertexName& name) {
    if (count_ == 0) first_ = name.number;
    if (count_ == consecutive_ && name.number == first_ + count_ &&
        name.number != VertexName::kWord) {
      consecutive_ = ++count_;
      return true;
    }
    if (find(name)) return false;
    if (name.number == VertexName::kWord) {
      words_.intern(name.word);
      by_word_.push_back(count_++);
      return true;
    }
    if (2 * ++numbers_ > slots_.size()) grow();
    slots_[slot_of(name.number)] = {name.number, count_++};
    return true;
  }

  [[gnu::always_inline]] std::optional<VertexId> find(const VertexName& name) const {
    if (name.number != VertexName::kWord && name.number - first_ < consecutive_) {
      return name.number - first_;
    }
    return find_in_tables(name);
  }

  // For a name that will soon be looked up.
  void prefetch(const VertexName& name) const {
    if (!slots_.empty()) __builtin_prefetch(&slots_[hash_of(name.number) & (slots_.size() - 1)]);
  }

 private:
  struct Slot {
    std::uint32_t number = VertexName::kWord;
    VertexId vertex = 0;
  };

  std::optional<VertexId> find_in_tables(const VertexName& name) const {
    if (name.number == VertexName::kWord) {
      const std::optional<std::uint32_t> word = words_.find(name.word);
      return word ? std::optional(by_word_[*word]) : std::nullopt;
    }
    if (slots_.empty()) return std::nullopt;
    const Slot& slot = slots_[slot_of(name.number)];
    return slot.number == name.number ? std::optional(slot.vertex) : std::nullopt;
  }

  // Ids that are close in a file are often close in value, so a cache line's worth stay together.
  static std::size_t hash_of(std::uint32_t number) { return 8 * mix_bits(number / 8) + number % 8; }

  std::size_t slot_of(std::uint32_t number) const {
    for (std::size_t i = hash_of(number);; i += 9) {
      const Slot& slot = slots_[i &= slots_.size() - 1];
      if (slot.number == number || slot.number == VertexName::kWord) return i;
    }
  }

  void grow() {
    RawVector<Slot> old(slots_.empty() ? 64 : 2 * slots_.size());
    old.swap(slots_);
    for (const Slot& slot : old) {
      if (slot.number != VertexName::kWord) slots_[slot_of(slot.number)] = slot;
    }
  }

  VertexId count_ = 0;
  std::uint32_t first_ = 0;
  std::uint32_t consecutive_ = 0;
  std::size_t numbers_ = 0;
  RawVector<Slot> slots_;
  Dictionary words_;
  std::vector<VertexId> by_word_;
};

}  // namespace lode
