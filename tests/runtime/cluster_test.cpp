#include <gtest/gtest.h>

#include "runtime/wire.h"
#include "tests/support/ranks.h"

namespace lode::internal::test {
namespace {

TEST(Wire, ReadsBackWhatWasPacked) {
  const std::vector<std::uint32_t> numbers{0, 127, 128, UINT32_MAX};
  Packer packer;
  (packer << UINT64_MAX).text(std::string_view("a\0b", 3));
  packer.ascending(numbers);
  const Bytes bytes = packer.take();
  Unpacker message(bytes);
  EXPECT_EQ(message.wide(), UINT64_MAX);
  EXPECT_EQ(message.text(), std::string_view("a\0b", 3));
  std::vector<std::uint32_t> read;
  message.ascending(read);
  EXPECT_EQ(read, numbers);
  EXPECT_TRUE(message.done());
  EXPECT_THROW(message.wide(), BrokenMessage);
  EXPECT_THROW(Unpacker("\x05"
                        "abc")
                   .text(),
               BrokenMessage);
}

Bytes message_between(unsigned from, unsigned to) {
  Bytes bytes((from + to) % 3 * 1777, '\0');
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    bytes[i] = static_cast<char>(i * from + i / 7 + to);
  }
  return bytes;
}

TEST_F(OnRanks, CollectivesCarryEmptyAndLongMessages) {
  const unsigned rank = cluster().rank();
  const unsigned size = cluster().size();
  std::vector<Bytes> sent;
  std::vector<Bytes> addressed;
  std::vector<Bytes> announced;
  for (unsigned other = 0; other < size; ++other) {
    sent.push_back(message_between(rank, other));
    addressed.push_back(message_between(other, rank));
    announced.push_back(message_between(other, 1));
  }
  EXPECT_EQ(cluster().exchange(sent), addressed);
  EXPECT_EQ(cluster().all_gather(message_between(rank, 1)), announced);
  EXPECT_EQ(cluster().sum(std::vector(300, std::uint64_t{rank + 1} << 40)),
            std::vector(300, std::uint64_t{size * (size + 1) / 2} << 40));
}

}  // namespace
}  // namespace lode::internal::test
