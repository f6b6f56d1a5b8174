#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "core/network/index/domain.h"
#include "core/pattern/embeddings.h"
#include "core/pattern/extensions.h"
#include "core/pattern/pattern.h"

namespace lode::internal {

struct FrequentPattern {
  std::vector<CodeEdge> code;
  std::vector<std::uint32_t> orbit_of;
  std::vector<StoredDomain> domains;  // By orbit. Empty if they were not kept.
  std::uint64_t support;
  bool is_subsumed = false;
  Embeddings embeddings;  // Only while it is being reported.
};

// One orbit of one pattern of a level.
struct DomainId {
  std::uint32_t pattern;
  std::uint32_t orbit;

  bool operator==(const DomainId&) const = default;
};

// The frequent patterns with one number of edges.
class Level {
 public:
  void add(FrequentPattern pattern) {
    by_hash_.emplace(hash_of(pattern.code), static_cast<std::uint32_t>(size()));
    patterns_.push_back(std::move(pattern));
  }

  // The position of a minimal code. Empty if the pattern is not frequent.
  std::optional<std::uint32_t> find(std::span<const CodeEdge> code) const {
    for (auto [entry, end] = by_hash_.equal_range(hash_of(code)); entry != end; ++entry) {
      if (std::ranges::equal(code, patterns_[entry->second].code)) return entry->second;
    }
    return std::nullopt;
  }

  // Null if it was not kept.
  const StoredDomain* domain(DomainId id) const {
    const std::vector<StoredDomain>& domains = patterns_[id.pattern].domains;
    return domains.empty() ? nullptr : &domains[id.orbit];
  }

  std::size_t size() const { return patterns_.size(); }
  const FrequentPattern& operator[](std::size_t index) const { return patterns_[index]; }
  FrequentPattern& operator[](std::size_t index) { return patterns_[index]; }

 private:
  static std::uint64_t hash_of(std::span<const CodeEdge> code) {
    std::uint64_t hash = 0;
    for (const CodeEdge& edge : code) {
      hash = mix_bits(hash + pack_pair(edge.from, edge.to)) + edge.type;
    }
    return hash;
  }

  std::deque<FrequentPattern> patterns_;
  std::unordered_multimap<std::uint64_t, std::uint32_t> by_hash_;
};

}  // namespace lode::internal
