#pragma once

#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>

#include "runtime/scheduler/loop_claims.h"
#include "runtime/scheduler/task.h"

namespace lode::internal {

class Team;

// A loop inside one task, whose pieces idle workers help with.
class SharedLoop : public std::enable_shared_from_this<SharedLoop> {
 public:
  using Body = std::function<void(std::size_t, Worker&)>;

  // `body` must live until wait() returns.
  SharedLoop(Team& team, std::size_t pieces, const Body& body)
      : team_(&team), body_(&body), claims_(pieces) {}

  // Runs pieces until none is left to claim. A piece's exception fails the run.
  void work(Worker& worker);
  // Returns when every piece has ended.
  void wait();

 private:
  class HelperTask;

  Team* team_;
  const Body* body_;
  LoopClaims claims_;
  std::mutex mutex_;
  std::condition_variable finished_;
};

}  // namespace lode::internal
