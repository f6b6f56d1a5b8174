#include "runtime/simulation/simulator.h"

#include "runtime/simulation/virtual_loop.h"
#include "runtime/simulation/virtual_worker.h"

#include <bit>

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

// A pool starts its threads as a tree, once. At the end it wakes and joins them the same way, and
// ending a thread costs about as much as starting it.
Nanoseconds thread_time(const Overheads& overheads, unsigned workers) {
  const auto depth = static_cast<Nanoseconds>(std::bit_width(workers) - 1);
  return depth * (3 * overheads.thread + 2 * overheads.signal + 3 * overheads.wake);
}

}  // namespace

Simulation simulate(const Trace& trace, const Scheduling& scheduling,
                    const Neighbourhoods& nearness, const std::stop_token& stop) {
  const auto workers = static_cast<unsigned>(nearness.chains.size());
  Simulation result{.whole_process = trace.serial};
  result.searches.workers.resize(workers);
  Overheads in_searches = trace.overheads;
  if (trace.keeps_threads) {
    in_searches.thread = trace.overheads.signal;  // A search only wakes them.
    result.whole_process += thread_time(trace.overheads, workers);
    // Each search sets up a record for each worker, and reads it afterwards.
    result.whole_process += trace.searches.size() * (workers - 1) * 2 * trace.overheads.lock;
  }
  for (const SearchTrace& search : trace.searches) {
    result.searches.append(simulate_search(search, in_searches, scheduling, nearness, stop));
  }
  result.whole_process += result.searches.wall;
  for (const TracedLoop& loop : trace.loops) {
    if (stop.stop_requested()) throw Cancelled();
    result.whole_process += simulate_loop(loop, trace.overheads, workers);
  }
  for (const SummedLoop& loop : trace.summed_loops) {
    result.whole_process += estimate_loop(loop, workers);
  }
  return result;
}

}  // namespace lode::internal
