#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <unordered_map>
#include <vector>

#include "core/network/domain.h"
#include "core/pattern/pattern.h"

namespace lode {

struct FrequentPattern {
  std::vector<CodeEdge> code;
  std::vector<std::uint32_t> orbit_of;
  std::vector<StoredDomain> domains;  // By orbit.
};

inline Pattern pattern_of(std::span<const CodeEdge> code, const EdgeTypes& types) {
  Pattern pattern(types, types[code[0].type].labels.from);
  for (const CodeEdge& edge : code) pattern.push(edge);
  return pattern;
}

// The frequent patterns with one number of edges.
class Level {
 public:
  void add(FrequentPattern pattern) {
    const FrequentPattern& kept = patterns_.emplace_back(std::move(pattern));
    by_hash_.emplace(hash_of(kept.code), &kept);
  }

  // By minimal code. Null if the pattern is not frequent.
  const FrequentPattern* find(std::span<const CodeEdge> code) const {
    for (auto [entry, end] = by_hash_.equal_range(hash_of(code)); entry != end; ++entry) {
      if (std::equal(code.begin(), code.end(), entry->second->code.begin())) return entry->second;
    }
    return nullptr;
  }

  std::size_t size() const { return patterns_.size(); }
  const FrequentPattern& operator[](std::size_t index) const { return patterns_[index]; }

 private:
  static std::uint64_t hash_of(std::span<const CodeEdge> code) {
    std::uint64_t hash = 0;
    for (const CodeEdge& edge : code) {
      hash = mix_bits(hash + pack_pair(edge.from, edge.to)) + edge.type;
    }
    return hash;
  }

  std::deque<FrequentPattern> patterns_;
  std::unordered_multimap<std::uint64_t, const FrequentPattern*> by_hash_;
};

}  // namespace lode
