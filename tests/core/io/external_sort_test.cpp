#include "core/io/streams/external_sort.h"

#include <gtest/gtest.h>

#include "core/base/random.h"

namespace lode::internal::test {
namespace {

TEST(ExternalSort, AgreesWithSortingInMemory) {
  for (const std::size_t memory_bytes : {100U, 20'000U, 10'000'000U}) {
    Random random(memory_bytes);
    std::vector<std::string> records(3000);
    ExternalSort sort(memory_bytes);
    for (std::string& record : records) {
      record.resize(random.below(100) == 0 ? 9000 : random.below(20));
      for (char& c : record) c = static_cast<char>(random.below(256));
      sort.add(record);
    }
    std::vector<std::string> drained;
    sort.drain([&](std::string_view record) { drained.emplace_back(record); });
    std::ranges::sort(records);
    EXPECT_TRUE(drained == records) << memory_bytes;
  }
}

}  // namespace
}  // namespace lode::internal::test
