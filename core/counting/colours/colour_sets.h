#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

namespace lode::internal {

constexpr std::uint32_t choose(std::uint32_t n, std::uint32_t k) {
  std::uint64_t ways = 1;
  for (std::uint32_t i = 0; i < k; ++i) ways = ways * (n - i) / (i + 1);
  return static_cast<std::uint32_t>(ways);
}

// A vertex's counts are indexed by sets of the colours other than its own, as its own is in every
// set that counts. That shortens each row, and gives all vertices the same sets, whatever their
// colours, so that one vector operation serves several vertices.
class ColourSets {
 public:
  struct Pair {
    std::uint16_t first;
    std::uint16_t second;
  };

  explicit ColourSets(std::uint32_t colours);

  std::uint32_t count(std::uint32_t size) const { return choose(colours_ - 1, size); }

  // For each set of a + b colours in turn, every way to split it into a and b.
  std::span<const Pair> splits(std::uint32_t a, std::uint32_t b);
  // For each colour of a vertex, and then each of a neighbour: the neighbour's sets of size - 1
  // that lack the vertex's colour, and the vertex's sets that they are with the neighbour's added.
  // All these lists are equally long.
  std::span<const Pair> moves(std::uint32_t size);

 private:
  std::uint32_t colours_;
  std::vector<std::uint16_t> position_;  // By bit set: among those of its size.
  std::vector<std::vector<std::uint32_t>> by_size_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::vector<Pair>> splits_;
  std::map<std::uint32_t, std::vector<Pair>> moves_;
};

}  // namespace lode::internal
