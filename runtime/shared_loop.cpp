#include "runtime/shared_loop.h"

#include <algorithm>

#include "runtime/spin.h"
#include "runtime/team.h"
#include "runtime/worker.h"

namespace lode {

class SharedLoop::Ticket : public Task {
 public:
  explicit Ticket(std::shared_ptr<SharedLoop> loop) : loop_(std::move(loop)) {}

  void run(Worker& worker) override {
    --loop_->open_tickets_;
    loop_->work(worker);
  }

 private:
  std::shared_ptr<SharedLoop> loop_;
};

// Each helper calls two more, so that no one worker pays for waking a whole machine.
void SharedLoop::call_helpers(Worker& worker, std::size_t unclaimed) {
  const std::size_t wanted = std::min<std::size_t>(unclaimed, team_->idle_workers());
  for (int calls = 0; calls < 2 && open_tickets_ < wanted; ++calls) {
    ++open_tickets_;
    worker.hand_over(std::make_unique<Ticket>(shared_from_this()));
  }
}

void SharedLoop::work(Worker& worker) {
  for (std::size_t piece = next_++; piece < pieces_; piece = next_++) {
    team_->run_guarded([&] {
      worker.check_cancelled();
      call_helpers(worker, pieces_ - piece - 1);
      (*body_)(piece, worker);
    });
    if (--unfinished_ == 0) {
      const std::lock_guard lock(mutex_);
      finished_.notify_one();
    }
  }
}

void SharedLoop::wait() {
  const auto finished = [&] { return unfinished_ == 0; };
  if (spin_until(finished)) return;
  std::unique_lock lock(mutex_);
  finished_.wait(lock, finished);
}

}  // namespace lode
