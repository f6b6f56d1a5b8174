#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace lode::internal {

// A pattern's embeddings, one after another. Each is a graph's id (0 in a network), followed by an
// image for each vertex. Images are numbered within the graph, or through the whole network.
using Embeddings = std::vector<std::uint32_t>;

// Sorts the embeddings stably by their number at position `key`, and keeps the first `most`.
inline void sort_embeddings(Embeddings& embeddings, std::size_t vertices, std::size_t key,
                            std::size_t most = SIZE_MAX) {
  const std::size_t width = vertices + 1;
  std::vector<std::span<const std::uint32_t>> records;
  for (std::size_t i = 0; i < embeddings.size(); i += width) {
    records.emplace_back(&embeddings[i], width);
  }
  std::ranges::stable_sort(records, {}, [key](auto record) { return record[key]; });
  records.resize(std::min(most, records.size()));
  Embeddings sorted;
  for (const auto record : records) sorted.insert(sorted.end(), record.begin(), record.end());
  embeddings = std::move(sorted);
}

}  // namespace lode::internal
