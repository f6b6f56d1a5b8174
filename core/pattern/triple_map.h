#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/base/random.h"
#include "core/graph/graph_set.h"

namespace lode::internal {

// The labels of an edge and of its two ends.
struct LabelTriple {
  // What a loop has in place of `to`, which sets it apart from an edge between equal labels.
  static constexpr LabelId kLoop = UINT32_MAX;

  static LabelTriple of(std::span<const LabelId> vertex_labels, const Edge& edge) {
    return {vertex_labels[edge.from], edge.label, edge.is_loop() ? kLoop : vertex_labels[edge.to]};
  }

  LabelId from;
  LabelId edge;
  LabelId to;

  bool operator==(const LabelTriple&) const = default;
  LabelTriple reversed() const { return {to, edge, from}; }
};

// A flat hash table, because it is consulted for every edge of the input.
template <class Value>
class TripleMap {
 public:
  using Entry = std::pair<LabelTriple, Value>;

  Value& operator[](const LabelTriple& key) {
    std::size_t slot = slot_of(key);
    if (slots_[slot] == kFree) {
      entries_.emplace_back(key, Value());
      slots_[slot] = entries_.size() - 1;
      if (4 * entries_.size() > slots_.size()) grow();
      return entries_.back().second;
    }
    return entries_[slots_[slot]].second;
  }

  const Value* find(const LabelTriple& key) const {
    const std::size_t entry = slots_[slot_of(key)];
    return entry == kFree ? nullptr : &entries_[entry].second;
  }

  std::span<const Entry> entries() const { return entries_; }

 private:
  static constexpr std::size_t kFree = SIZE_MAX;

  std::size_t slot_of(const LabelTriple& key) const {
    const std::uint64_t hash =
        mix_bits(pack_pair(key.from, key.to) + key.edge * 0x9E3779B97F4A7C15ULL);
    for (std::size_t slot = hash;; ++slot) {
      slot &= slots_.size() - 1;
      if (slots_[slot] == kFree || entries_[slots_[slot]].first == key) return slot;
    }
  }

  void grow() {
    slots_.assign(2 * slots_.size(), kFree);
    for (std::size_t i = 0; i < entries_.size(); ++i) slots_[slot_of(entries_[i].first)] = i;
  }

  std::vector<Entry> entries_;
  std::vector<std::size_t> slots_ = std::vector<std::size_t>(256, kFree);
};

}  // namespace lode::internal
