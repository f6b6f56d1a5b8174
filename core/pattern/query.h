#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <string_view>

namespace lode {

inline constexpr std::uint32_t kUnbounded = UINT32_MAX;

enum class Setting { kDatabase, kNetwork };

constexpr std::string_view name_of(Setting setting) {
  return setting == Setting::kDatabase ? "database" : "network";
}

// Which patterns are wanted. It means the same to every miner.
struct Query {
  std::uint64_t min_support = 1;
  std::uint32_t min_edges = 1;
  std::uint32_t max_edges = kUnbounded;
  std::uint32_t max_vertices = kUnbounded;
  bool occurrences = false;   // For a database.
  bool lower_bounds = false;  // For a network: stop counting at min_support.
};

// What a miner has found so far. Workers add to it while another thread reads it.
class Progress {
 public:
  void add_pattern(unsigned worker, std::uint32_t edges) {
    Shard& shard = shards_[worker % shards_.size()];
    shard.patterns.fetch_add(1, std::memory_order_relaxed);
    std::uint32_t most = shard.most_edges.load(std::memory_order_relaxed);
    while (edges > most && !shard.most_edges.compare_exchange_weak(most, edges)) {
    }
  }

  std::uint64_t patterns() const {
    std::uint64_t sum = 0;
    for (const Shard& shard : shards_) sum += shard.patterns;
    return sum;
  }

  std::uint32_t most_edges() const {
    std::uint32_t most = 0;
    for (const Shard& shard : shards_) {
      if (const std::uint32_t edges = shard.most_edges; edges > most) most = edges;
    }
    return most;
  }

  // For a search by levels: the size being worked on, and how much of its current batch is left.
  std::atomic<std::uint32_t> edges_reached = 0;
  std::atomic<std::uint64_t> candidates_left = 0;

 private:
  struct alignas(128) Shard {
    std::atomic<std::uint64_t> patterns = 0;
    std::atomic<std::uint32_t> most_edges = 0;
  };

  std::array<Shard, 128> shards_;
};

}  // namespace lode
