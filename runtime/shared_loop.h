#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>

#include "runtime/task.h"

namespace lode {

class Team;

// A loop inside one task, whose pieces idle workers help with. They are called by tickets, which
// go through the ordinary queues; a ticket that is drawn too late finds no piece and does nothing.
class SharedLoop : public std::enable_shared_from_this<SharedLoop> {
 public:
  using Body = std::function<void(std::size_t, Worker&)>;

  // `body` must live until wait() returns.
  SharedLoop(Team& team, std::size_t pieces, const Body& body)
      : team_(&team), body_(&body), pieces_(pieces), unfinished_(pieces) {}

  // Runs pieces until none is left to claim. A piece's exception fails the run.
  void work(Worker& worker);
  // Returns when every piece has ended.
  void wait();

 private:
  class Ticket;

  void call_helpers(Worker& worker, std::size_t unclaimed);

  Team* team_;
  const Body* body_;
  std::size_t pieces_;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<std::size_t> unfinished_;
  std::atomic<std::size_t> open_tickets_ = 0;
  std::mutex mutex_;
  std::condition_variable finished_;
};

}  // namespace lode
