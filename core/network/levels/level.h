#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "core/base/parallel.h"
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

// The unit in which threads share the light steps between two searches.
inline constexpr std::size_t kPatternsAtOnce = 256;

// The frequent patterns with one number of edges.
class Level {
 public:
  void add(FrequentPattern pattern) {
    hashes_.push_back(hash_of(pattern.code));
    patterns_.push_back(std::move(pattern));
    index_from(size() - 1);
  }

  // Adds `count` patterns, which make(i) returns, on all threads.
  template <class Make>
  void add(std::size_t count, const Make& make, const Parallel& parallel) {
    const std::size_t first = size();
    patterns_.resize(first + count);
    hashes_.resize(first + count);
    parallel.for_ranges(count, kPatternsAtOnce, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        patterns_[first + i] = make(i);
        hashes_[first + i] = hash_of(patterns_[first + i].code);
      }
    });
    index_from(first);
  }

  // Frees the patterns on all threads.
  void clear(const Parallel& parallel) {
    parallel.for_ranges(size(), kPatternsAtOnce, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) patterns_[i] = {};
    });
    *this = {};
  }

  // The position of a minimal code. Empty if the pattern is not frequent.
  std::optional<std::uint32_t> find(std::span<const CodeEdge> code) const {
    const std::uint64_t hash = hash_of(code);
    for (std::size_t i = hash; slots_[i &= slots_.size() - 1] != kFree; ++i) {
      if (hashes_[slots_[i]] == hash && std::ranges::equal(code, patterns_[slots_[i]].code)) {
        return slots_[i];
      }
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
  static constexpr std::uint32_t kFree = UINT32_MAX;

  static std::uint64_t hash_of(std::span<const CodeEdge> code) {
    std::uint64_t hash = 0;
    for (const CodeEdge& edge : code) {
      hash = mix_bits(hash + pack_pair(edge.from, edge.to)) + edge.type;
    }
    return mix_bits(hash);
  }

  void index_from(std::size_t first) {
    if (2 * size() >= slots_.size()) {
      slots_.assign(std::bit_ceil(4 * size() + 1), kFree);
      first = 0;
    }
    for (std::size_t pattern = first; pattern < size(); ++pattern) {
      std::size_t i = hashes_[pattern];
      while (slots_[i &= slots_.size() - 1] != kFree) ++i;
      slots_[i] = static_cast<std::uint32_t>(pattern);
    }
  }

  std::deque<FrequentPattern> patterns_;
  std::vector<std::uint64_t> hashes_;
  std::vector<std::uint32_t> slots_{kFree};  // Positions of patterns, by open addressing.
};

}  // namespace lode::internal
