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

// Indexes colour sets. Every set that counts at a vertex includes the vertex's own colour, so that
// colour is left out of the index. This shortens each row, and gives all vertices the same indices
// whatever their colours, so that one vector operation serves several vertices.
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
  // Translates a neighbour's indices into a vertex's. Each pair maps a neighbour's set of size - 1
  // colours, without the vertex's colour, to the same set with the neighbour's colour added. There
  // is one list for each colour of the vertex and then of the neighbour, and all are equally long.
  std::span<const Pair> moves(std::uint32_t size);

 private:
  std::uint32_t colours_;
  std::vector<std::uint16_t> position_;  // By bit set: among those of its size.
  std::vector<std::vector<std::uint32_t>> by_size_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::vector<Pair>> splits_;
  std::map<std::uint32_t, std::vector<Pair>> moves_;
};

}  // namespace lode::internal
