#include <gmock/gmock.h>
#include <unistd.h>

#include "runtime/memory/arena.h"
#include "runtime/memory/numa.h"
#include "runtime/memory/pressure.h"

namespace lode::internal::test {
namespace {

using testing::ElementsAre;

class RecordedPlacement : public MemoryPlacement {
 public:
  using MemoryPlacement::MemoryPlacement;

  unsigned processor = 0;
  mutable std::vector<std::vector<unsigned>> requests;

 private:
  unsigned current_processor() const override { return processor; }
  void bind(void* start, std::size_t bytes, const std::vector<unsigned>& nodes) const override {
    const auto page = static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
    EXPECT_EQ(reinterpret_cast<std::uintptr_t>(start) % page, 0);
    EXPECT_EQ(bytes % page, 0);
    requests.push_back(nodes);
  }
};

TEST(MemoryPlacement, SpreadsSharedArraysAndKeepsAnArenaOnItsWorkersNode) {
  const Topology machine = Topology::synthetic("pack:2 numa:2 core:4 pu:1");
  RecordedPlacement placement(machine);
  std::vector<char> shared(1 << 20);
  placement.spread(shared.data() + 1, shared.size() - 1);
  placement.spread(shared.data(), 100);
  for (const unsigned processor : {3U, 4U, 15U}) {
    placement.processor = processor;
    Arena(&placement).allocate<char>(1 << 20);
  }
  EXPECT_THAT(placement.requests,
              ElementsAre(ElementsAre(0, 1, 2, 3), ElementsAre(0), ElementsAre(1), ElementsAre(3)));
}

TEST(MemoryPlacement, DoesNothingWithOneNode) {
  const Topology machine = Topology::synthetic("pack:2 core:4 pu:1");
  RecordedPlacement placement(machine);
  std::vector<char> shared(1 << 20);
  placement.spread(shared.data(), shared.size());
  placement.keep_near(shared.data(), shared.size());
  EXPECT_TRUE(placement.requests.empty());
}

TEST(MemoryPressure, ClearsWhenMemoryStopsGrowingOrFalls) {
  // Of a limit of 1000, 900 are usable. With 100 at the start, the marks are 500 and 700.
  MemoryPressure pressure(1000, 100);
  constexpr Nanoseconds kTick = 10'000'000;
  Nanoseconds now = 0;
  const auto is_short_at = [&](std::uint64_t resident, int readings = 1) {
    for (int i = 0; i < readings; ++i) EXPECT_FALSE(pressure.is_near_limit(resident, now += kTick));
    return pressure.should_save();
  };
  EXPECT_FALSE(is_short_at(490));
  EXPECT_TRUE(is_short_at(510));
  EXPECT_FALSE(is_short_at(510, 5));
  EXPECT_EQ(pressure.time_saving(), kTick);
  EXPECT_TRUE(is_short_at(650));
  EXPECT_TRUE(is_short_at(710, 5));
  EXPECT_FALSE(is_short_at(600));
  EXPECT_TRUE(pressure.is_near_limit(810, now + kTick));
}

}  // namespace
}  // namespace lode::internal::test
