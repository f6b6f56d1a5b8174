#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/graph/graph_set.h"

namespace lode {

// A vertex id as a file gives it. Ids are text, so "007" is a word and differs from 7.
struct VertexName {
  static constexpr std::uint32_t kWord = UINT32_MAX;

  std::uint32_t number;  // kWord if it is not a plain decimal number.
  std::string_view word;

  std::string text() const { return number == kWord ? std::string(word) : std::to_string(number); }

  static VertexName of(std::string_view text) {
    constexpr std::size_t kMostDigits = 9;
    if (text.empty() || text.size() > kMostDigits || (text[0] == '0' && text.size() > 1)) {
      return {kWord, text};
    }
    std::uint32_t number = 0;
    for (const char c : text) {
      if (c < '0' || c > '9') return {kWord, text};
      number = 10 * number + static_cast<std::uint32_t>(c - '0');
    }
    return {number, {}};
  }
};

// Numbers the vertices of one graph from 0, in order of declaration. As long as their ids count
// upwards from the first, which is the usual case, it needs no table.
class VertexIds {
 public:
  void clear() {
    consecutive_ = 0;
    others_.reset();
  }

  // False if the id is taken.
  bool add(const VertexName& name) {
    if (!others_ && name.number != VertexName::kWord) {
      if (consecutive_ == 0) first_ = name.number;
      if (name.number == first_ + consecutive_) {
        ++consecutive_;
        return true;
      }
    }
    if (find(name)) return false;
    if (!others_) others_.emplace();
    others_->intern(name.text());
    return true;
  }

  std::optional<VertexId> find(const VertexName& name) const {
    if (name.number != VertexName::kWord && name.number - first_ < consecutive_) {
      return name.number - first_;
    }
    const std::optional<std::uint32_t> other = others_ ? others_->find(name.text()) : std::nullopt;
    return other ? std::optional(consecutive_ + *other) : std::nullopt;
  }

 private:
  std::uint32_t first_ = 0;
  std::uint32_t consecutive_ = 0;
  std::optional<Dictionary> others_;
};

}  // namespace lode
