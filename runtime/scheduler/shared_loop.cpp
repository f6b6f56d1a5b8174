#include "runtime/scheduler/shared_loop.h"

#include "runtime/scheduler/spin.h"
#include "runtime/scheduler/team.h"
#include "runtime/scheduler/worker.h"

namespace lode::internal {

class SharedLoop::HelperTask : public Task {
 public:
  explicit HelperTask(std::shared_ptr<SharedLoop> loop) : loop_(std::move(loop)) {}

  void run(Worker& worker) override {
    loop_->claims_.helper_started();
    loop_->work(worker);
  }

 private:
  std::shared_ptr<SharedLoop> loop_;
};

void SharedLoop::work(Worker& worker) {
  while (const auto piece = claims_.claim()) {
    team_->run_guarded([&] {
      worker.check_cancelled();
      const std::size_t idle = team_->split().is_dynamic() ? team_->idle_workers() : 0;
      for (std::size_t helpers = claims_.request_helpers(*piece, idle); helpers > 0; --helpers) {
        worker.hand_over(std::make_unique<HelperTask>(shared_from_this()));
      }
      (*body_)(*piece, worker);
    });
    if (claims_.finish_piece()) {
      const std::lock_guard lock(mutex_);
      finished_.notify_one();
    }
  }
}

void SharedLoop::wait() {
  const auto finished = [&] { return claims_.finished(); };
  if (spin_until(finished)) return;
  std::unique_lock lock(mutex_);
  finished_.wait(lock, finished);
}

}  // namespace lode::internal
