#include "core/pattern/threshold.h"

#include <gtest/gtest.h>

#include "core/base/error.h"

namespace lode::internal::test {
namespace {

TEST(Threshold, TellsCountsFromShares) {
  EXPECT_EQ(Threshold::parse("7").count_of(340), 7);
  EXPECT_EQ(Threshold::parse("1").count_of(340), 1);
  EXPECT_EQ(Threshold::parse("1.0").count_of(340), 340);
  EXPECT_EQ(Threshold::parse("100%").count_of(340), 340);
  for (const char* text : {"2%", "0.02", ".02", "2e-2", "2.0%"}) {
    EXPECT_EQ(Threshold::parse(text).count_of(340), 7) << text;
  }
}

TEST(Threshold, RoundsUpExactly) {
  for (std::uint64_t permille = 1; permille <= 1000; ++permille) {
    const Threshold threshold =
        Threshold::parse(std::to_string(permille / 10) + "." + std::to_string(permille % 10) + "%");
    for (const std::uint64_t total : {1ULL, 100ULL, 340ULL, 1000ULL, 4'000'000'000ULL}) {
      ASSERT_EQ(threshold.count_of(total), (permille * total + 999) / 1000);
    }
  }
  EXPECT_EQ(Threshold::parse("0.070000000000000000000000000001").count_of(100), 8);
  EXPECT_EQ(Threshold::parse("1%").count_of(0), 1);
}

TEST(Threshold, RefusesNonsense) {
  for (const char* text : {"", "%", ".", "0", "0%", "0.0", "-1", "1.5", "7.0", "101%", "2,5%",
                           "abc", "1.2.3", "1e", "nan", "1e999", "99999999999999999999"}) {
    EXPECT_THROW(Threshold::parse(text), UsageError) << text;
  }
}

}  // namespace
}  // namespace lode::internal::test
