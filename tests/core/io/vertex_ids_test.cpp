#include "core/io/readers/vertex_ids.h"

#include <gtest/gtest.h>

#include <map>

namespace lode::internal::test {
namespace {

TEST(VertexIds, AgreeWithAMapHoweverDenseTheyAre) {
  VertexIds ids;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    ids.clear();
    std::map<std::uint32_t, VertexId> expected;
    const std::uint32_t consecutive = random.below(50);
    std::uint32_t range = 1 + random.below(2000);
    for (std::uint32_t step = 0; step < 3000; ++step) {
      if (random.below(300) == 0 && range < (1U << 28)) range *= 3;
      const std::uint32_t number = step < consecutive ? 20 + step : random.below(range);
      const auto next = static_cast<VertexId>(expected.size());
      ASSERT_EQ(ids.add({number, {}}), expected.emplace(number, next).second);
      const std::uint32_t asked = random.below(range);
      const auto known = expected.find(asked);
      ASSERT_EQ(ids.find({asked, {}}),
                known == expected.end() ? std::nullopt : std::optional(known->second));
    }
  }
}

}  // namespace
}  // namespace lode::internal::test
