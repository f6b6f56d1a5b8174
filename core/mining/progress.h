#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <functional>
#include "core/mining/testable_count.h"
#include "core/mining/top_supports.h"
#include "core/pattern/sink.h"

namespace lode::internal {

// What a miner has found so far. Workers add to it while another thread reads it.
class Progress {
 public:
  // `on_excess` is called, on any thread, for each pattern that is turned away.
  void limit_patterns(std::uint64_t most, std::function<void()> on_excess) {
    most_ = most;
    on_excess_ = std::move(on_excess);
  }

  bool is_over_limit() const { return offered_ > most_; }

  // False if the pattern is past the limit.
  bool add_pattern(unsigned worker, std::uint32_t edges) {
    if (on_excess_ && offered_++ >= most_) {
      on_excess_();
      return false;
    }
    add_counted(worker, 1, edges);
    return true;
  }

  // Adds patterns of up to so many edges, to which the limit does not apply.
  void add_counted(unsigned worker, std::uint64_t patterns, std::uint32_t edges) {
    Shard& shard = shards_[worker % shards_.size()];
    shard.patterns.fetch_add(patterns, std::memory_order_relaxed);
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

  // If set, it is offered each pattern's score, and the search may skip patterns below its
  // threshold.
  TopSupports* top = nullptr;
  // If set, patterns are only counted there, and the search may skip those below its threshold.
  TestableCount* testable = nullptr;
  // If set, it says which patterns an earlier search has reported. They are passed over.
  std::function<bool(Score)> is_reported;

 private:
  struct alignas(128) Shard {
    std::atomic<std::uint64_t> patterns = 0;
    std::atomic<std::uint32_t> most_edges = 0;
  };

  std::uint64_t most_ = UINT64_MAX;
  std::function<void()> on_excess_;
  std::array<Shard, 128> shards_;
  std::atomic<std::uint64_t> offered_ = 0;
};

}  // namespace lode::internal
