#include "runtime/memory/arena.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "core/base/random.h"

namespace lode::internal::test {
namespace {

TEST(Arena, KeepsWhatIsBelowAMarkIntact) {
  struct Level {
    Arena::Mark mark;
    std::span<std::uint32_t> items;
  };
  Arena arena;
  Random random(1);
  std::vector<Level> levels;
  for (int step = 0; step < 2000; ++step) {
    if (levels.empty() || random.below(2) == 0) {
      levels.push_back(
          {arena.mark(), arena.allocate<std::uint32_t>(random.below(1U << random.below(15)))});
      std::ranges::fill(levels.back().items, levels.size());
      continue;
    }
    ASSERT_EQ(std::ranges::count(levels.back().items, levels.size()), levels.back().items.size());
    arena.release(levels.back().mark);
    levels.pop_back();
  }
}

TEST(Arena, ReusesReleasedMemoryAndRemembersItsPeak) {
  Arena arena;
  const char* const first = arena.allocate<char>(1 << 20).data();
  arena.release({});
  EXPECT_EQ(arena.used_bytes(), 0);
  EXPECT_EQ(arena.allocate<char>(64).data(), first);
  EXPECT_EQ(arena.peak_bytes(), 1 << 20);
}

}  // namespace
}  // namespace lode::internal::test
