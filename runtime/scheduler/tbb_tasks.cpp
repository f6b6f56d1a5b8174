#include "runtime/scheduler/tbb_tasks.h"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <vector>

#ifdef LODE_THREAD_SANITIZER
#include <sanitizer/tsan_interface.h>
#else
#define __tsan_acquire(point) static_cast<void>(point)  // NOLINT(bugprone-reserved-identifier)
#define __tsan_release(point) static_cast<void>(point)  // NOLINT(bugprone-reserved-identifier)
#endif

namespace lode::internal {

struct TbbTasks::State {
  // Without the control, oneTBB would refuse more threads than cores.
  tbb::global_control control;
  tbb::task_arena arena;
  Job job;
  void* context;
  std::vector<char>
      slots;  // Addresses that stand for the arena's slots, which threads take in turn.
  tbb::task_group group{};

  auto call_of(void* argument) {
    __tsan_release(argument);
    return [this, argument] {
      const auto slot = static_cast<unsigned>(tbb::this_task_arena::current_thread_index());
      __tsan_acquire(argument);
      __tsan_acquire(&slots[slot]);
      job(context, argument, slot);
      __tsan_release(&slots[slot]);
    };
  }
};

TbbTasks::TbbTasks(unsigned threads)
    : state_(new State{{tbb::global_control::max_allowed_parallelism, threads},
                       tbb::task_arena(static_cast<int>(threads)),
                       nullptr,
                       nullptr,
                       std::vector<char>(threads)}) {}

TbbTasks::~TbbTasks() = default;

void TbbTasks::run(Job job, void* context, void* argument) {
  state_->job = job;
  state_->context = context;
  state_->arena.execute([&] { state_->group.run_and_wait(state_->call_of(argument)); });
  for (char& slot : state_->slots) __tsan_acquire(&slot);
}

void TbbTasks::add(void* argument, bool enqueue) {
  // To serve its queue, oneTBB would add a second thread to an arena of one.
  if (enqueue && state_->slots.size() > 1) {
    state_->arena.enqueue(state_->group.defer(state_->call_of(argument)));
  } else {
    state_->group.run(state_->call_of(argument));
  }
}

}  // namespace lode::internal
