#include "core/base/parallel.h"

#include <gtest/gtest.h>

#include <numeric>

#include "core/base/error.h"

namespace lode::internal::test {
namespace {

TEST(Parallel, LoopVisitsEachIndexOnce) {
  std::vector<int> visits(1000);
  Parallel{4}.for_each(visits.size(), [&](std::size_t i) { ++visits[i]; });
  EXPECT_EQ(visits, std::vector<int>(1000, 1));
}

TEST(Parallel, PipelineKeepsTheOrderAndReportsTheEarliestFailure) {
  for (const unsigned threads : {1U, 4U}) {
    const Parallel parallel{threads};
    std::vector<int> slots(parallel.pipeline_slots());
    std::vector<int> consumed;
    int next = 0;
    const auto produce = [&](std::size_t i) {
      if (next == 502) throw OutputError("later");
      slots[i] = next++;
      return true;
    };
    const auto transform = [&](std::size_t i) {
      if (slots[i] == 500) throw InputError("earlier");
    };
    EXPECT_THROW(
        parallel.pipeline(produce, transform, [&](std::size_t i) { consumed.push_back(slots[i]); }),
        InputError);
    std::vector<int> expected(500);
    std::iota(expected.begin(), expected.end(), 0);
    EXPECT_EQ(consumed, expected);
  }
}

TEST(Parallel, StopsWhenAsked) {
  const std::stop_source stop;
  const Parallel parallel{2, stop.get_token()};
  EXPECT_THROW(parallel.for_each(1000, [&](std::size_t) { stop.request_stop(); }), Stopped);
}

}  // namespace
}  // namespace lode::internal::test
