#pragma once

#include <memory>

namespace lode::internal {

// oneTBB's scheduler behind plain function pointers. ThreadSanitizer cannot see the synchronisation
// inside that library, so its one source file is built without it and shares no inline code.
class TbbTasks {
 public:
  // `thread` is below the number of threads, and no two running jobs have the same.
  using Job = void (*)(void* context, void* argument, unsigned thread);

  explicit TbbTasks(unsigned threads);
  ~TbbTasks();

  // Returns when this job, and all that it leads to, have ended.
  void run(Job job, void* context, void* argument);
  // From a running job. oneTBB spawns last in, first out, and enqueues first in, first out.
  void add(void* argument, bool enqueue);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace lode::internal
