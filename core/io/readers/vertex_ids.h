#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/base/prefetch.h"
#include "core/base/random.h"
#include "core/graph/graph_set.h"

namespace lode::internal {

// Numbers the vertices of one graph from 0, in order of declaration. As long as their ids count
// upwards from the first, which is the usual case, it needs no table. Ids that are dense in any
// order index an array, and only the rest are hashed.
class VertexIds {
 public:
  void clear() {
    // The tables are replaced rather than cleared. Clearing takes time in proportion to a table's
    // capacity, which every small graph after a large one would pay again.
    if (count_ > consecutive_) *this = {};
    count_ = consecutive_ = 0;
  }

  // Adds `count` vertices whose names count upwards from `name`, if they go on from those so far.
  bool add_consecutive(const VertexName& name, std::uint32_t count) {
    if (count_ == 0) first_ = name.number;
    if (count_ != consecutive_ || name.number != first_ + count_ ||
        name.number == VertexName::kWord) {
      return false;
    }
    consecutive_ = count_ += count;
    return true;
  }

  // The first vertex's name, if the numbers from `low` to `high` all count upwards from it.
  std::optional<std::uint32_t> first_of_consecutive(std::uint32_t low, std::uint32_t high) const {
    return low >= first_ && high - first_ < consecutive_ ? std::optional(first_) : std::nullopt;
  }

  // Returns false if a vertex already has this name.
  bool add(const VertexName& name) {
    if (add_consecutive(name, 1)) return true;
    if (find(name)) return false;
    if (name.number == VertexName::kWord) {
      words_.intern(name.word);
      by_word_.push_back(count_++);
      return true;
    }
    largest_ = std::max(largest_, name.number);
    if (name.number >= by_number_.size() && 2 * (hashed_ + 1) > slots_.size()) grow();
    put({name.number, count_++});
    return true;
  }

  [[gnu::always_inline]] std::optional<VertexId> find(const VertexName& name) const {
    if (name.number != VertexName::kWord && name.number - first_ < consecutive_) {
      return name.number - first_;
    }
    if (name.number < by_number_.size()) {
      const VertexId vertex = by_number_[name.number];
      return vertex == kAbsent ? std::nullopt : std::optional(vertex);
    }
    return find_by_hash(name);
  }

  // Starts to load the table entry of a name that will soon be looked up.
  void prefetch(const VertexName& name) const {
    if (name.number < by_number_.size()) {
      fetch_soon(&by_number_[name.number]);
    } else if (!slots_.empty()) {
      fetch_soon(&slots_[mix_bits(name.number) & (slots_.size() - 1)]);
    }
  }

 private:
  static constexpr VertexId kAbsent = UINT32_MAX;
  // The array is used only while it needs at most about this many entries for each vertex.
  static constexpr std::uint32_t kMostSpread = 4;

  struct Slot {
    std::uint32_t number = VertexName::kWord;
    VertexId vertex = 0;
  };

  std::optional<VertexId> find_by_hash(const VertexName& name) const {
    if (name.number == VertexName::kWord) {
      const std::optional<std::uint32_t> word = words_.find(name.word);
      return word ? std::optional(by_word_[*word]) : std::nullopt;
    }
    if (slots_.empty()) return std::nullopt;
    const Slot& slot = slots_[slot_of(name.number)];
    return slot.number == name.number ? std::optional(slot.vertex) : std::nullopt;
  }

  std::size_t slot_of(std::uint32_t number) const {
    for (std::size_t i = mix_bits(number);; ++i) {
      const Slot& slot = slots_[i &= slots_.size() - 1];
      if (slot.number == number || slot.number == VertexName::kWord) return i;
    }
  }

  void put(const Slot& slot) {
    if (slot.number < by_number_.size()) {
      by_number_[slot.number] = slot.vertex;
    } else {
      slots_[slot_of(slot.number)] = slot;
      ++hashed_;
    }
  }

  void grow() {
    const bool is_dense = largest_ / kMostSpread < count_;
    if (is_dense) by_number_.resize(std::bit_ceil(std::size_t{largest_} + 1), kAbsent);
    RawVector<Slot> old(slots_.empty() || is_dense ? 64 : 2 * slots_.size());
    old.swap(slots_);
    hashed_ = 0;
    for (const Slot& slot : old) {
      if (slot.number != VertexName::kWord) put(slot);
    }
  }

  VertexId count_ = 0;
  std::uint32_t first_ = 0;
  std::uint32_t consecutive_ = 0;
  std::uint32_t largest_ = 0;
  std::vector<VertexId> by_number_;
  std::size_t hashed_ = 0;
  RawVector<Slot> slots_;
  Dictionary words_;
  std::vector<VertexId> by_word_;
};

}  // namespace lode::internal
