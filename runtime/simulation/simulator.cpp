#include "runtime/simulation/simulator.h"

#include "runtime/simulation/virtual_worker.h"

namespace lode::internal {
namespace {

SchedulerStats simulate_search(const SearchTrace& search, const Overheads& overheads,
                               const Scheduling& scheduling, const Neighbourhoods& nearness,
                               const std::stop_token& stop) {
  VirtualTeam team(overheads, scheduling, nearness);
  std::deque<VirtualWorker> workers;
  for (unsigned i = 0; i < team.size(); ++i) workers.emplace_back(team, search, i);
  while (const auto event = team.next_event()) {
    if (stop.stop_requested()) throw Cancelled();
    workers[event->worker].resume(event->time);
  }
  SchedulerStats stats{.wall = team.end_time()};
  for (const VirtualWorker& worker : workers) stats.workers.push_back(worker.stats());
  return stats;
}

// A pipeline takes as long as its slowest serial stage, or as its work divided evenly among the
// workers, whichever is longer. The largest item is not divided.
Nanoseconds loop_time(const TracedLoop& loop, std::size_t workers) {
  const Nanoseconds total = loop.first_stage + loop.parallel_stage + loop.last_stage;
  const Nanoseconds largest = std::min(loop.largest_item, total);
  return std::max({loop.first_stage, loop.last_stage, (total - largest) / workers + largest});
}

}  // namespace

Simulation simulate(const Trace& trace, const Scheduling& scheduling,
                    const Neighbourhoods& nearness, const std::stop_token& stop) {
  Simulation result;
  result.searches.workers.resize(nearness.chains.size());
  for (const SearchTrace& search : trace.searches) {
    result.searches.append(simulate_search(search, trace.overheads, scheduling, nearness, stop));
  }
  result.whole_process = trace.serial + result.searches.wall;
  for (const TracedLoop& loop : trace.loops) {
    result.whole_process += loop_time(loop, nearness.chains.size());
  }
  return result;
}

}  // namespace lode::internal
