#include "core/cluster/subtrees/load_balancer.h"

#include <gtest/gtest.h>
#include <algorithm>
#include <numeric>

#include "core/base/random.h"

namespace lode::internal::test {
namespace {

// Ranks hold units of work, act in a random order, and give half away when asked. Messages between
// two ranks keep their order, and are delayed at random.
class ModelCluster {
 public:
  ModelCluster(unsigned ranks, std::uint64_t units)
      : units_(units), held_(ranks), inboxes_(ranks), received(ranks) {
    for (unsigned rank = 0; rank < ranks; ++rank) balancers_.emplace_back(rank, ranks);
  }

  void step(Random& random) {
    const unsigned rank = random.below(static_cast<unsigned>(held_.size()));
    LoadBalancer& balancer = balancers_[rank];
    if (std::deque<LoadBalancer::Message>& inbox = inboxes_[rank];
        !inbox.empty() && random.below(4) > 0) {
      ++received[rank];
      balancer.receive(std::move(inbox.front()));
      inbox.pop_front();
    } else {
      work(balancer, held_[rank]);
    }
    EXPECT_TRUE(!balancer.is_done() || done == units_);
    for (LoadBalancer::Message& message : balancer.take_messages()) {
      inboxes_[std::exchange(message.rank, rank)].push_back(message);
    }
  }

  bool has_ended() const { return std::ranges::all_of(balancers_, &LoadBalancer::is_done); }

 private:
  void work(LoadBalancer& balancer, std::uint64_t& held) {
    if (held == 0) {
      if (const auto work = balancer.next()) held = work->empty() ? units_ : std::stoull(*work);
    } else if (held > 8 && balancer.is_asked()) {
      balancer.give(std::to_string(held / 2));
      held -= held / 2;
    } else {
      ++done;
      if (--held == 1) balancer.run_low();
    }
  }

  std::uint64_t units_;
  std::vector<LoadBalancer> balancers_;
  std::vector<std::uint64_t> held_;
  std::vector<std::deque<LoadBalancer::Message>> inboxes_;

 public:
  std::vector<std::uint64_t> received;
  std::uint64_t done = 0;
};

TEST(LoadBalancer, HandsOutAllWorkOnceAndThenEndsEveryRank) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    ModelCluster model(1 + random.below(9), 100);
    for (int step = 0; step < 20'000 && !model.has_ended(); ++step) model.step(random);
    EXPECT_EQ(model.done, 100);
    EXPECT_TRUE(model.has_ended());
  }
}

TEST(LoadBalancer, BurdensNoRankOfAThousandFarMoreThanTheOthers) {
  constexpr unsigned kRanks = 1000;
  Random random(1);
  ModelCluster model(kRanks, 100 * kRanks);
  for (int round = 0; round < 5000 && !model.has_ended(); ++round) {
    for (unsigned step = 0; step < kRanks; ++step) model.step(random);
  }
  EXPECT_TRUE(model.has_ended());
  EXPECT_LT(std::ranges::max(model.received),
            3 * std::reduce(model.received.begin(), model.received.end()) / kRanks);
}

TEST(LoadBalancer, AsksBeforeItRunsDry) {
  LoadBalancer root(0, 4);
  ASSERT_TRUE(root.next());
  root.run_low();
  const std::vector<LoadBalancer::Message> messages = root.take_messages();
  ASSERT_EQ(messages.size(), 2);
  EXPECT_EQ(messages[1].rank, 2);
  EXPECT_EQ(messages[1].kind, LoadBalancer::kRunningLow);
}

}  // namespace
}  // namespace lode::internal::test
