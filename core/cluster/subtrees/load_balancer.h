#pragma once

#include <deque>
#include <vector>

#include "runtime/wire.h"

namespace lode::internal {

// Matches the subtrees that busy ranks give up with the ranks that are idle. At the start every
// rank counts as busy, and there is one piece of work: the empty route, which names the whole
// search. It only returns orders, which the caller sends.
class LoadBalancer {
 public:
  struct Order {
    enum Kind { kWork, kWanted, kDone };

    unsigned rank;
    Kind kind;
    Bytes work;
  };

  explicit LoadBalancer(unsigned ranks) : states_(ranks, kBusy), spare_(1) {}

  // A rank's offers must be passed here before the news that it is idle.
  std::vector<Order> offered(unsigned rank, Bytes work) {
    states_[rank] = kBusy;
    spare_.push_back(std::move(work));
    return match();
  }

  std::vector<Order> idle(unsigned rank) {
    states_[rank] = kIdle;
    idle_.push_back(rank);
    return match();
  }

 private:
  enum State { kBusy, kAsked, kIdle };

  std::vector<Order> match() {
    std::vector<Order> orders;
    for (; !idle_.empty() && !spare_.empty(); idle_.pop_front(), spare_.pop_front()) {
      states_[idle_.front()] = kBusy;
      orders.push_back({idle_.front(), Order::kWork, std::move(spare_.front())});
    }
    // A busy rank may have nothing to give, so all are asked. Surplus offers are kept for the next
    // ranks that fall idle.
    for (unsigned rank = 0; !idle_.empty() && rank < states_.size(); ++rank) {
      if (idle_.size() == states_.size()) {
        orders.push_back({rank, Order::kDone, {}});
      } else if (states_[rank] == kBusy) {
        states_[rank] = kAsked;
        orders.push_back({rank, Order::kWanted, {}});
      }
    }
    return orders;
  }

  std::vector<State> states_;
  std::deque<Bytes> spare_;
  std::deque<unsigned> idle_;
};

}  // namespace lode::internal
