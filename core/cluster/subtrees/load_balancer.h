#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "runtime/wire.h"

namespace lode::internal {

// One rank's part in balancing work, with no rank at the centre. A rank that needs work asks its
// lifelines, which are its neighbours in a hypercube, and they remember the request until they have
// some (Saraswat et al.). The end is detected as by Dijkstra and Scholten: every gift of work is
// acknowledged, and the one that woke a rank only when that rank and all that it woke are idle.
//
// At the start the root has one piece of work, which is empty. This class only decides, and the
// caller sends what take_messages() returns.
class LoadBalancer {
 public:
  enum Kind : std::uint8_t { kRunningLow, kIdle, kServed, kWork, kAcknowledged, kDone };
  struct Message {
    unsigned rank;
    Kind kind;
    Bytes work;
  };

  LoadBalancer(unsigned rank, unsigned ranks);

  void receive(Message message);
  // The rank's own work will soon end.
  void run_low();
  // The next piece of work. Without one, the rank counts as idle.
  std::optional<Bytes> next();
  // Gives work to a rank that has asked. It may be called only if is_asked().
  void give(Bytes work);

  bool is_asked() const { return !askers_.empty(); }
  bool has_asked() const { return need_ != kServed; }
  bool has_work() const { return !reserve_.empty(); }
  bool is_done() const { return is_done_; }
  std::vector<Message> take_messages() { return std::exchange(outbox_, {}); }

 private:
  void tell_lifelines(Kind need);
  void pass_on_reserve();
  void check_end();
  void end();

  unsigned rank_;
  unsigned ranks_;
  std::deque<Bytes> reserve_;
  std::map<unsigned, Kind> askers_;
  Kind need_ = kServed;            // What the lifelines were last told.
  std::optional<unsigned> waker_;  // Whose gift has not been acknowledged yet.
  std::uint64_t unacknowledged_ = 0;
  bool is_working_ = false;
  bool is_done_ = false;
  std::vector<Message> outbox_;
};

}  // namespace lode::internal
