#include "core/mining/run.h"

#include "runtime/simulation/trace.h"

namespace lode::internal {

Parallel parallel_of(const RuntimeOptions& runtime) {
  Parallel parallel{runtime.threads, runtime.stop};
  if (Trace* const trace = runtime.trace) {
    parallel.on_loop = [trace](const LoopTimes& times) {
      const auto count = [](LoopTimes::Time time) {
        return static_cast<Nanoseconds>(time.count());
      };
      trace->loops.push_back({count(times.first_stage), count(times.parallel_stage),
                              count(times.last_stage), count(times.largest_item)});
      trace->recorded_time += count(times.wall);
    };
  }
  return parallel;
}

}  // namespace lode::internal
