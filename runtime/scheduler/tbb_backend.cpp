#include "runtime/scheduler/backend.h"
#include "runtime/scheduler/tbb_tasks.h"
#include "runtime/scheduler/team.h"
#include "runtime/scheduler/thread_pool.h"
#include "runtime/scheduler/worker.h"

namespace lode::internal {
namespace {

// oneTBB does not show its queues, so a worker runs low when all that it has pushed has started.
class TbbBackend : public Backend {
 public:
  TbbBackend(Team& team, const RuntimeOptions& options)
      : team_(&team),
        pool_(options.pool),
        enqueue_(options.scheduling.order == QueueOrder::kFifo),
        waiting_(options.threads),
        tasks_(options.pool->tbb_tasks()) {}

  void run(TaskPtr root, std::deque<Worker>& workers) override {
    workers_ = &workers;
    ++waiting_[0].count;
    tasks_.run(run_task, this, root.release());
  }

  void push(Worker& worker, TaskPtr task) override {
    ++waiting_[worker.index()].count;
    tasks_.add(task.release(), enqueue_);
  }

  bool runs_low(unsigned worker) const override {
    return waiting_[worker].count.load(std::memory_order_relaxed) == 0;
  }

 private:
  struct alignas(128) Waiting {
    std::atomic<std::uint64_t> count = 0;
  };

  static void run_task(void* context, void* argument, unsigned thread) {
    TbbBackend& self = *static_cast<TbbBackend*>(context);
    TaskPtr task(static_cast<Task*>(argument));
    --self.waiting_[task->origin.worker].count;
    // oneTBB's threads come and go between tasks, so they are pinned for one task at a time.
    std::shared_ptr<void> pin;
    self.team_->run_guarded([&] { pin = self.pool_->pin(thread); });
    (*self.workers_)[thread].run(std::move(task));
  }

  Team* team_;
  ThreadPool* pool_;
  bool enqueue_;
  std::vector<Waiting> waiting_;
  std::deque<Worker>* workers_ = nullptr;
  TbbTasks& tasks_;
};

}  // namespace

std::unique_ptr<Backend> make_tbb_backend(Team& team, const RuntimeOptions& options) {
  return std::make_unique<TbbBackend>(team, options);
}

}  // namespace lode::internal
