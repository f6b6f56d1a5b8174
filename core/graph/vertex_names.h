#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <algorithm>
#include "core/graph/dictionary.h"

namespace lode::internal {

// A vertex id as a file gives it. Ids are text, so "007" is a word and differs from 7.
struct VertexName {
  static constexpr std::uint32_t kWord = UINT32_MAX;
  // No number reaches this, so a reader can code words as this plus their places in a table.
  static constexpr std::uint32_t kFirstWordCode = 1U << 31;

  std::uint32_t number;  // kWord if it is not a plain decimal number.
  std::string_view word;

  std::string text() const { return number == kWord ? std::string(word) : std::to_string(number); }

  // Whether a run of digits counts as a number: it must have no leading zero, and fit in 31 bits.
  // `value` is what the digits spell. It may have overflowed, as a run that long is refused anyway.
  static constexpr bool is_plain_number(std::string_view digits, std::uint64_t value) {
    constexpr std::size_t kMostDigits = 10;
    return digits.size() == 1 || (!digits.empty() && digits.size() <= kMostDigits &&
                                  digits[0] != '0' && value <= INT32_MAX);
  }

  static VertexName of(std::string_view text) {
    std::uint64_t value = 0;
    for (const char c : text) {
      if (c < '0' || c > '9') return {kWord, text};
      value = 10 * value + static_cast<std::uint32_t>(c - '0');
    }
    return is_plain_number(text, value) ? VertexName{static_cast<std::uint32_t>(value), {}}
                                        : VertexName{kWord, text};
  }
};

// The input's own ids of all its vertices, even where only a part of the graphs is held.
class VertexNames {
 public:
  void add(const VertexName& name) {
    codes_.push_back(name.number == VertexName::kWord ? kFirstWord + words_.intern(name.word)
                                                      : name.number);
  }
  void add_numbers(std::uint32_t first, std::uint32_t count) {
    for (std::uint32_t i = 0; i < count; ++i) codes_.push_back(first + i);
  }
  void end_graph() { first_vertex_.push_back(codes_.size()); }

  // For each graph, and for the end, the number of vertices before it.
  const std::vector<std::uint64_t>& first_vertices() const { return first_vertex_; }
  std::size_t graphs() const { return first_vertex_.size() - 1; }
  std::uint64_t vertices(std::size_t graph) const {
    return first_vertex_[graph + 1] - first_vertex_[graph];
  }

  // `vertex` counts from the graph's first, and may go on through the later graphs.
  VertexName name(std::size_t graph, std::uint64_t vertex) const {
    const std::uint64_t code = codes_[first_vertex_[graph] + vertex];
    if (code < kFirstWord) return {static_cast<std::uint32_t>(code), {}};
    return {VertexName::kWord, words_.text(static_cast<std::uint32_t>(code - kFirstWord))};
  }
  std::string text(std::size_t graph, std::uint64_t vertex) const {
    return name(graph, vertex).text();
  }
  // The graph that holds a vertex, which is numbered as for text().
  std::size_t graph_of(std::size_t graph, std::uint64_t vertex) const {
    return static_cast<std::size_t>(
        std::ranges::upper_bound(first_vertex_, first_vertex_[graph] + vertex) -
        first_vertex_.begin() - 1);
  }

 private:
  static constexpr std::uint64_t kFirstWord = std::uint64_t{1} << 32;

  std::vector<std::uint64_t> codes_;
  std::vector<std::uint64_t> first_vertex_{0};
  Dictionary words_;
};

}  // namespace lode::internal
