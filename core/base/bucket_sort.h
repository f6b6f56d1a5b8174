#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "core/base/parallel.h"
#include "core/base/raw_vector.h"

namespace lode::internal {

// A stable counting sort in two parallel passes over the same ranges of items. The caller keeps the
// items: it counts them into buckets in the first pass, and moves them in the second.
class BucketSort {
 public:
  using Counts = std::span<std::uint64_t>;  // By bucket.

  // Calls count(begin, end, counts), which adds to the count of each bucket for the items there.
  template <class Count>
  BucketSort(std::size_t items, std::size_t buckets, const Parallel& parallel, const Count& count)
      : items_(items),
        range_(range_size(items, buckets)),
        places_((items + range_ - 1) / range_ * buckets),
        starts_(buckets + 1),
        parallel_(parallel) {
    parallel.for_ranges(items, range_, [&](std::size_t begin, std::size_t end) {
      std::ranges::fill(row(begin), 0);
      count(begin, end, row(begin));
    });
    sum_counts();
  }

  // Where a bucket starts in the sorted order. The one after the last starts at the total.
  std::uint64_t start(std::size_t bucket) const { return starts_[bucket]; }
  std::uint64_t size(std::size_t bucket) const { return starts_[bucket + 1] - starts_[bucket]; }
  std::uint64_t total() const { return starts_.back(); }

  // Calls move(begin, end, next), which gives each item the place next[bucket]++. `first_place`
  // says where each bucket's places begin. Call it once.
  template <class FirstPlace, class Move>
  void place(const FirstPlace& first_place, const Move& move) {
    parallel_.for_ranges(items_, range_, [&](std::size_t begin, std::size_t end) {
      const Counts next = row(begin);
      for (std::size_t bucket = 0; bucket < next.size(); ++bucket) {
        next[bucket] += first_place(bucket);
      }
      move(begin, end, next);
    });
  }

  // The same with the places of the sorted order.
  template <class Move>
  void place(const Move& move) {
    place([this](std::size_t bucket) { return start(bucket); }, move);
  }

 private:
  // Ranges are many, but long enough that their counts take far less memory than their items.
  static std::size_t range_size(std::size_t items, std::size_t buckets) {
    constexpr std::size_t kShortest = 2048;
    constexpr std::size_t kMostRanges = 1024;
    constexpr std::size_t kItemsPerCount = 8;
    return std::max({kShortest, items / kMostRanges + 1, kItemsPerCount * buckets});
  }

  std::size_t buckets() const { return starts_.size() - 1; }
  Counts row(std::size_t begin) { return {places_.data() + begin / range_ * buckets(), buckets()}; }

  // Turns each range's count into the number of the bucket's items in earlier ranges.
  void sum_counts() {
    constexpr std::size_t kCountsAtOnce = 1 << 14;
    constexpr std::size_t kCountsInCacheLines = 16;
    const std::size_t ranges = (items_ + range_ - 1) / range_;
    const std::size_t width = std::max(kCountsInCacheLines, kCountsAtOnce / (ranges + 1));
    parallel_.for_ranges(buckets(), width, [&](std::size_t first, std::size_t last) {
      std::vector<std::uint64_t> sums(last - first);
      for (std::size_t range = 0; range < ranges; ++range) {
        std::uint64_t* const counts = &places_[range * buckets() + first];
        for (std::size_t i = 0; i < sums.size(); ++i) {
          const std::uint64_t count = std::exchange(counts[i], sums[i]);
          sums[i] += count;
        }
      }
      std::ranges::copy(sums, &starts_[first + 1]);
    });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  }

  std::size_t items_;
  std::size_t range_;
  RawVector<std::uint64_t> places_;  // By range, and then by bucket.
  std::vector<std::uint64_t> starts_;
  Parallel parallel_;
};

}  // namespace lode::internal
