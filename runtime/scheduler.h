#pragma once

#include <cstdint>
#include <stop_token>
#include <vector>

#include "runtime/task.h"

namespace lode {

struct RuntimeOptions {
  unsigned threads = 1;
  std::stop_token stop;
};

struct WorkerStats {
  std::uint64_t tasks = 0;
  std::uint64_t bytes_handed_over = 0;
  std::uint64_t arena_peak_bytes = 0;
};

struct RunStats {
  bool complete = true;  // False if the stop token ended the run.
  std::vector<WorkerStats> workers;
};

// Runs `root`, and every task that it hands over, on options.threads workers, of which the caller
// is the first. If a task throws, the others are cancelled and the exception is rethrown here.
RunStats run_tasks(TaskPtr root, const RuntimeOptions& options);

}  // namespace lode
