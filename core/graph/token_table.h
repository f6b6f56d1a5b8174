#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "core/graph/dictionary.h"

namespace lode::internal {

// A Dictionary for the labels of one block of text. Labels are mostly few and short, so a small
// cache keyed by their bytes answers nearly every look-up.
class TokenTable {
 public:
  std::uint32_t intern(std::string_view text) {
    if (text.size() >= sizeof(std::uint64_t)) return dictionary_.intern(text);
    std::uint64_t key = 1;
    for (const char c : text) key = (key << 8) | static_cast<unsigned char>(c);
    if (cache_.empty()) [[unlikely]] {
      cache_.resize(std::size_t{1} << kCacheBits);
    }
    Entry& entry = cache_[(key * 0x9E3779B97F4A7C15ULL) >> (64 - kCacheBits)];
    if (entry.key != key) entry = {key, dictionary_.intern(text)};
    return entry.id;
  }

  std::string_view text(std::uint32_t id) const { return dictionary_.text(id); }
  std::uint32_t size() const { return dictionary_.size(); }

 private:
  static constexpr int kCacheBits = 12;

  struct Entry {
    std::uint64_t key = 0;
    std::uint32_t id = 0;
  };

  Dictionary dictionary_;
  std::vector<Entry> cache_;
};

}  // namespace lode::internal
