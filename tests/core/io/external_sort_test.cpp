#include "core/io/streams/external_sort.h"

#include <gtest/gtest.h>

#include <map>

#include "core/base/random.h"

namespace lode::internal::test {
namespace {

std::vector<std::string> sort_externally(const std::vector<std::string>& records,
                                         std::size_t memory_bytes, unsigned threads) {
  const Parallel parallel{.threads = threads};
  ExternalSort sort(memory_bytes, parallel);
  parallel.for_each(threads, [&](std::size_t thread) {
    ExternalSort::Lane& lane = sort.open_lane();
    for (std::size_t i = thread; i < records.size(); i += threads) lane.add(records[i]);
  });
  std::mutex mutex;
  std::map<std::uint64_t, std::vector<std::string>> ranges;
  sort.drain([&](std::uint64_t index, const KeyRange& range) {
    KeyRange::Buffers buffers;
    const std::span<const std::string_view> merged = range.merge(buffers);
    const std::lock_guard lock(mutex);
    EXPECT_FALSE(merged.empty());
    ranges[index] = {merged.begin(), merged.end()};
  });
  std::vector<std::string> sorted;
  std::uint64_t expected_index = 0;
  for (const auto& [index, taken] : ranges) {
    EXPECT_EQ(index, expected_index++);
    sorted.insert(sorted.end(), taken.begin(), taken.end());
  }
  return sorted;
}

// The smallest budget needs an extra pass of merging, and the largest never spills. With few
// letters, equal records fill many pages.
TEST(ExternalSort, AgreesWithSortingInMemory) {
  for (const std::size_t memory_bytes : {30U, 20'000U, 200'000U, 100'000'000U}) {
    for (const unsigned letters : {1U, 256U}) {
      Random random(memory_bytes + letters);
      std::vector<std::string> records(5000);
      for (std::string& record : records) {
        record.resize(random.below(100) == 0 ? 9000 : random.below(20));
        for (char& c : record) c = static_cast<char>(random.below(letters));
      }
      std::vector<std::string> expected = records;
      std::ranges::sort(expected);
      for (const unsigned threads : {1U, 5U}) {
        EXPECT_TRUE(sort_externally(records, memory_bytes, threads) == expected)
            << memory_bytes << " bytes, " << letters << " letters, " << threads << " threads";
      }
    }
  }
}

TEST(ExternalSort, GivesNothingForNoRecords) { EXPECT_TRUE(sort_externally({}, 1000, 3).empty()); }

}  // namespace
}  // namespace lode::internal::test
