#include "core/cluster/subtrees/load_balancer.h"

#include <gtest/gtest.h>

#include "core/base/random.h"

namespace lode::internal::test {
namespace {

// Ranks that hold units of work act in a random order, and give half away when asked.
TEST(LoadBalancer, HandsOutAllWorkOnceAndThenEndsEveryRank) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const unsigned ranks = 1 + random.below(6);
    constexpr std::size_t kUnits = 100;
    enum State { kWorking, kAsked, kWaiting, kEnded };
    std::vector<State> states(ranks, kWorking);
    std::vector<std::size_t> held(ranks);
    std::size_t done = 0;
    LoadBalancer balancer(ranks);
    const auto obey = [&](const std::vector<LoadBalancer::Order>& orders) {
      for (const auto& [rank, kind, work] : orders) {
        EXPECT_EQ(states[rank], kind == LoadBalancer::Order::kWanted ? kWorking : kWaiting);
        states[rank] = std::array{kWorking, kAsked, kEnded}[kind];
        if (kind == LoadBalancer::Order::kWork) held[rank] = work.empty() ? kUnits : work.size();
      }
    };
    for (int step = 0; step < 5000; ++step) {
      const unsigned rank = random.below(ranks);
      if (states[rank] >= kWaiting) continue;
      if (held[rank] == 0) {
        states[rank] = kWaiting;
        obey(balancer.idle(rank));
      } else if (const std::size_t half = held[rank] / 2; states[rank] == kAsked && half > 0) {
        states[rank] = kWorking;
        held[rank] -= half;
        obey(balancer.offered(rank, Bytes(half, 'x')));
      } else {
        --held[rank];
        ++done;
      }
    }
    EXPECT_EQ(done, kUnits);
    EXPECT_EQ(states, std::vector(ranks, kEnded));
  }
}

}  // namespace
}  // namespace lode::internal::test
