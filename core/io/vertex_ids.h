#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "core/graph/graph_set.h"

namespace lode {

// A vertex id as a file gives it. Ids are text, so "007" is a word and differs from 7.
struct VertexName {
  static constexpr std::uint32_t kWord = UINT32_MAX;

  std::uint32_t number;  // kWord if it is not a plain decimal number.
  std::string_view word;

  std::string text() const { return number == kWord ? std::string(word) : std::to_string(number); }

  static VertexName of(std::string_view text) {
    constexpr std::size_t kMostDigits = 10;
    if (text.empty() || text.size() > kMostDigits || (text[0] == '0' && text.size() > 1)) {
      return {kWord, text};
    }
    std::uint64_t number = 0;
    for (const char c : text) {
      if (c < '0' || c > '9') return {kWord, text};
      number = 10 * number + static_cast<std::uint32_t>(c - '0');
    }
    return number <= INT32_MAX ? VertexName{static_cast<std::uint32_t>(number), {}}
                               : VertexName{kWord, text};
  }
};

// Numbers the vertices of one graph from 0, in order of declaration. As long as their ids count
// upwards from the first, which is the usual case, it needs no table.
class VertexIds {
 public:
  void clear() {
    count_ = consecutive_ = 0;
    // New tables, as clearing a large one would cost its size again for each small graph after it.
    if (!numbers_.empty()) numbers_ = decltype(numbers_)();
    if (!words_.empty()) words_ = decltype(words_)();
  }

  // False if the id is taken.
  bool add(const VertexName& name) {
    if (count_ == 0) first_ = name.number;
    if (name.number == VertexName::kWord) return words_.emplace(name.word, count_++).second;
    if (count_ == consecutive_ && name.number == first_ + count_) {
      consecutive_ = ++count_;
      return true;
    }
    return name.number - first_ >= consecutive_ && numbers_.emplace(name.number, count_++).second;
  }

  std::optional<VertexId> find(const VertexName& name) const {
    if (name.number == VertexName::kWord) return find_in(words_, std::string(name.word));
    if (name.number - first_ < consecutive_) return name.number - first_;
    return find_in(numbers_, name.number);
  }

 private:
  template <class Key>
  static std::optional<VertexId> find_in(const std::unordered_map<Key, VertexId>& table,
                                         const Key& key) {
    const auto entry = table.find(key);
    return entry == table.end() ? std::nullopt : std::optional(entry->second);
  }

  VertexId count_ = 0;
  std::uint32_t first_ = 0;
  std::uint32_t consecutive_ = 0;
  std::unordered_map<std::uint32_t, VertexId> numbers_;
  std::unordered_map<std::string, VertexId> words_;
};

}  // namespace lode
