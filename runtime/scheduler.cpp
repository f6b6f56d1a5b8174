#include "runtime/scheduler.h"

#include <deque>
#include <string>
#include <system_error>
#include <thread>

#include "runtime/team.h"
#include "runtime/worker.h"

namespace lode {

RunStats run_tasks(TaskPtr root, const RuntimeOptions& options) {
  Team team(options.threads);
  std::deque<Worker> workers;
  for (unsigned i = 0; i < options.threads; ++i) workers.emplace_back(team, i);
  const std::stop_callback on_stop(options.stop, [&] { team.cancel(); });

  const auto serve = [&](Worker& worker) {
    while (TaskPtr task = team.next_task(worker.index())) worker.run(std::move(task));
  };
  team.push(0, std::move(root));
  std::vector<std::jthread> threads;
  team.run_guarded([&] {
    try {
      for (unsigned i = 1; i < options.threads; ++i) {
        threads.emplace_back(serve, std::ref(workers[i]));
      }
    } catch (const std::system_error& error) {
      throw std::system_error(error.code(), "cannot start " + std::to_string(options.threads) +
                                                " threads; lower --threads");
    }
  });
  serve(workers[0]);
  threads.clear();

  team.rethrow_failure();
  RunStats stats{.complete = !team.lost_work(), .workers = {}};
  for (const Worker& worker : workers) stats.workers.push_back(worker.stats());
  return stats;
}

}  // namespace lode
