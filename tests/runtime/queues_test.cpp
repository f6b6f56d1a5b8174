#include <gmock/gmock.h>

#include <atomic>
#include <numeric>
#include <thread>

#include "runtime/queues/task_queues.h"

namespace lode::internal::test {
namespace {

using testing::ElementsAre;

struct NumberedTask : Task {
  explicit NumberedTask(int task_number) : number(task_number) {}
  void run(Worker& /*worker*/) override {}

  int number;
};

struct PlainUser : QueueUser {
  using QueueUser::QueueUser;
  std::unique_lock<std::mutex> lock(std::mutex& mutex) override { return std::unique_lock(mutex); }
};

// Two sockets, each with two caches that two cores share.
Neighbourhoods two_sockets() {
  return Topology::synthetic("pack:2 [numa] l3:2 core:2 pu:1").neighbourhoods(8);
}

class Queues {
 public:
  Queues(QueueModel model, QueueOrder order)
      : queues_(make_queues({model, order}, two_sockets())) {}

  Reach push(unsigned worker, int number) {
    PlainUser user(worker);
    return queues_->push(user, std::make_unique<NumberedTask>(number));
  }

  std::vector<int> drain(unsigned worker) {
    PlainUser user(worker);
    std::vector<int> numbers;
    while (const TaskPtr task = queues_->pop(user)) {
      numbers.push_back(static_cast<NumberedTask&>(*task).number);
    }
    return numbers;
  }

  bool runs_low(unsigned worker) const { return queues_->runs_low(worker); }

 private:
  std::unique_ptr<TaskQueues> queues_;
};

std::vector<std::vector<unsigned>> groups_of(const Neighbourhoods& nearness, unsigned worker) {
  std::vector<std::vector<unsigned>> groups;
  for (const unsigned group : nearness.chains[worker]) groups.push_back(nearness.groups[group]);
  return groups;
}

TEST(Topology, GroupsWorkersByCacheAndSocket) {
  EXPECT_THAT(groups_of(two_sockets(), 6),
              ElementsAre(ElementsAre(6, 7), ElementsAre(4, 5, 6, 7), testing::SizeIs(8)));
  EXPECT_EQ(two_sockets().groups.size(), 1 + 2 + 4);
}

TEST(Topology, FillsCoresBeforeTheirSecondThreadsAndDropsLevelsThatAddNothing) {
  const Topology machine = Topology::synthetic("pack:2 l3:1 l2:2 core:1 pu:2");
  EXPECT_THAT(groups_of(machine.neighbourhoods(2), 0), ElementsAre(ElementsAre(0, 1)));
  EXPECT_THAT(groups_of(machine.neighbourhoods(8), 0),
              ElementsAre(ElementsAre(0, 4), ElementsAre(0, 1, 4, 5), testing::SizeIs(8)));
}

TEST(Topology, SeesNumaNodesInsideASocket) {
  EXPECT_THAT(groups_of(Topology::synthetic("pack:1 numa:2 core:2 pu:1").neighbourhoods(4), 3),
              ElementsAre(ElementsAre(2, 3), testing::SizeIs(4)));
}

TEST(Topology, RefusesNonsenseAndGiants) {
  EXPECT_THROW(Topology::synthetic("many cores"), std::invalid_argument);
  EXPECT_THROW(Topology::synthetic("pack:1000 core:1000 pu:1000"), std::invalid_argument);
}

TEST(QueueModels, KeepTheirOrder) {
  for (const QueueModel model :
       {QueueModel::kDistributed, QueueModel::kGlobal, QueueModel::kHierarchical}) {
    Queues lifo(model, QueueOrder::kLifo);
    Queues fifo(model, QueueOrder::kFifo);
    for (const int number : {1, 2, 3}) {
      lifo.push(5, number);
      fifo.push(5, number);
    }
    EXPECT_THAT(lifo.drain(5), ElementsAre(3, 2, 1));
    EXPECT_THAT(fifo.drain(5), ElementsAre(1, 2, 3));
  }
}

TEST(QueueModels, ThievesTakeTheOldestOfTheNearest) {
  Queues queues(QueueModel::kDistributed, QueueOrder::kLifo);
  for (unsigned worker = 0; worker < 8; ++worker) queues.push(worker, static_cast<int>(worker));
  queues.push(2, 20);
  EXPECT_FALSE(queues.runs_low(3));
  EXPECT_THAT(queues.drain(3), ElementsAre(3, 2, 20, 0, 1, 4, 5, 6, 7));
  EXPECT_TRUE(queues.runs_low(3));
}

TEST(QueueModels, HierarchicalQueuesSpillUpwardAndNeverSideways) {
  Queues queues(QueueModel::kHierarchical, QueueOrder::kFifo);
  // 4 stay private, 4 fill the cache's queue, 8 the socket's, and the rest go to the top.
  for (int number = 0; number < 18; ++number) {
    EXPECT_EQ(queues.runs_low(0), number <= 16);
    EXPECT_EQ(queues.push(0, number), number < 4    ? Reach::kNobody
                                      : number < 16 ? Reach::kSome
                                                    : Reach::kAnyone);
  }
  EXPECT_THAT(queues.drain(7), ElementsAre(16, 17));
  EXPECT_THAT(queues.drain(2), ElementsAre(8, 9, 10, 11, 12, 13, 14, 15));
  EXPECT_THAT(queues.drain(1), ElementsAre(4, 5, 6, 7));
  EXPECT_THAT(queues.drain(0), ElementsAre(0, 1, 2, 3));
}

TEST(QueueModels, DeliverEachTaskOnceWhenEveryoneRaces) {
  constexpr int kEach = 2000;
  for (const QueueModel model :
       {QueueModel::kDistributed, QueueModel::kGlobal, QueueModel::kHierarchical}) {
    Queues queues(model, QueueOrder::kLifo);
    std::vector<int> deliveries(8 * kEach);
    std::vector<std::jthread> threads;
    for (unsigned worker = 0; worker < 8; ++worker) {
      threads.emplace_back([&, worker] {
        for (int i = 1; i <= kEach; ++i) {
          queues.push(worker, static_cast<int>(worker) * kEach + i - 1);
          if (i % 25 != 0) continue;
          for (const int number : queues.drain(worker)) {
            ++deliveries[static_cast<std::size_t>(number)];
          }
        }
      });
    }
    threads.clear();
    EXPECT_EQ(deliveries, std::vector<int>(deliveries.size(), 1));
  }
}

}  // namespace
}  // namespace lode::internal::test
