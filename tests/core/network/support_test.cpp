#include "core/network/support/support.h"

#include <gtest/gtest.h>

#include "core/pattern/minimality.h"
#include "runtime/scheduler/thread_pool.h"
#include "tests/support/test_graph.h"

namespace lode::internal::test {
namespace {

// From full domains, so that the searches get no help from smaller patterns.
std::optional<std::uint64_t> support_of_path(const TestGraph& graph, VertexId vertices,
                                             bool closed = false) {
  const NetworkTuning tuning;
  const Network network = index_network(to_graph_set({graph}, false), 1, tuning, {});
  Pattern pattern(network.types, 0);
  for (VertexId vertex = 1; vertex < vertices; ++vertex) pattern.push({vertex - 1, vertex, 0});
  if (closed) pattern.push({vertices - 1, 0, 0});
  const std::vector<std::uint32_t> orbits = MinimalityTest().orbits(pattern, [] {});
  ThreadPool pool({});
  Team team({.pool = &pool});
  Worker worker(team, 0, /*tracing=*/false);
  std::vector<VertexSet> domains;
  while (domains.size() <= *std::ranges::max_element(orbits)) {
    domains.emplace_back(graph.size(), true, worker.arena());
  }
  return find_support({network, pattern, orbits, domains, 1, tuning}, UINT64_MAX, worker);
}

// Past 63 inner vertices, the search's conflict set is no longer exact.
TEST(FindSupport, SettlesPatternsDeeperThanAConflictSetHasBits) {
  // The middle of a path of n vertices has 81 - n images in one of 80, and two middles one more.
  for (const VertexId n : {64U, 65U, 66U, 67U, 70U, 80U}) {
    EXPECT_EQ(support_of_path(path(80), n), 81 - n + (n % 2 == 0 ? 1 : 0)) << n;
  }
  EXPECT_EQ(support_of_path(cycle(70), 71), std::nullopt);
  EXPECT_EQ(support_of_path(cycle(70), 69, true), std::nullopt);

  // A ring of 70 with three detours: each must be taken for a ring of 73, and none for one of 70.
  TestGraph ring = cycle(70);
  for (const std::uint32_t start : {0U, 33U, 66U}) {
    ring.edges.push_back({start, ring.size()});
    ring.edges.push_back({ring.size(), start + 1});
    ring.labels.emplace_back("0");
  }
  EXPECT_EQ(support_of_path(ring, 70, true), 70);
  EXPECT_EQ(support_of_path(ring, 73, true), 73);
  EXPECT_EQ(support_of_path(ring, 74, true), std::nullopt);
}

// A matching order holds sets of vertices in one word, and has room for only some of a long ring's
// forks.
TEST(FindSupport, SettlesPatternsAroundTheLimitOfAMatchingOrder) {
  for (const VertexId n : {31U, 32U, 33U}) {
    EXPECT_EQ(support_of_path(path(40), n), 41 - n + (n % 2 == 0 ? 1 : 0)) << n;
    EXPECT_EQ(support_of_path(cycle(n), n, true), n) << n;
    EXPECT_EQ(support_of_path(cycle(n + 1), n, true), std::nullopt) << n;
  }
}

}  // namespace
}  // namespace lode::internal::test
