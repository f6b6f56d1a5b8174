#include "core/cluster/subtrees/load_balancer.h"

#include <algorithm>
#include <bit>

namespace lode::internal {

LoadBalancer::LoadBalancer(unsigned rank, unsigned ranks) : rank_(rank), ranks_(ranks) {
  if (rank != 0) return;
  reserve_.emplace_back();
  waker_ = 0;
}

void LoadBalancer::receive(Message message) {
  switch (message.kind) {
    case kRunningLow:
    case kIdle:
      askers_[message.rank] = message.kind;
      return pass_on_reserve();
    case kServed:
      askers_.erase(message.rank);
      return;
    case kWork:
      if (waker_) outbox_.push_back({message.rank, kAcknowledged, {}});
      waker_ = waker_.value_or(message.rank);
      reserve_.push_back(std::move(message.work));
      tell_lifelines(kServed);
      return pass_on_reserve();
    case kAcknowledged:
      --unacknowledged_;
      return check_end();
    case kDone:
      return end();
  }
}

void LoadBalancer::run_low() {
  if (reserve_.empty() && need_ == kServed) tell_lifelines(kRunningLow);
}

std::optional<Bytes> LoadBalancer::next() {
  is_working_ = !reserve_.empty();
  if (is_working_) {
    Bytes work = std::move(reserve_.front());
    reserve_.pop_front();
    return work;
  }
  check_end();
  if (!is_done_) tell_lifelines(kIdle);
  return std::nullopt;
}

void LoadBalancer::give(Bytes work) {
  // An idle rank goes before one that is only running low.
  const auto asker =
      std::ranges::max_element(askers_, {}, [](const auto& entry) { return entry.second; });
  outbox_.push_back({asker->first, kWork, std::move(work)});
  askers_.erase(asker);
  ++unacknowledged_;
}

void LoadBalancer::tell_lifelines(Kind need) {
  if (std::exchange(need_, need) == need) return;
  for (unsigned bit = 1; bit < ranks_; bit *= 2) {
    if ((rank_ ^ bit) < ranks_) outbox_.push_back({rank_ ^ bit, need, {}});
  }
}

// Only idle ranks get it, or it would go to and fro between two that are running low.
void LoadBalancer::pass_on_reserve() {
  const auto is_idle = [](const auto& entry) { return entry.second == kIdle; };
  while (reserve_.size() > (is_working_ ? 0 : 1) && std::ranges::any_of(askers_, is_idle)) {
    give(std::move(reserve_.back()));
    reserve_.pop_back();
  }
}

void LoadBalancer::check_end() {
  if (is_working_ || !reserve_.empty() || unacknowledged_ > 0 || !waker_) return;
  if (rank_ == 0) return end();
  outbox_.push_back({*waker_, kAcknowledged, {}});
  waker_.reset();
}

// The news spreads along a binomial tree.
void LoadBalancer::end() {
  if (std::exchange(is_done_, true)) return;
  for (unsigned bit = std::bit_ceil(rank_ + 1); rank_ + bit < ranks_; bit *= 2) {
    outbox_.push_back({rank_ + bit, kDone, {}});
  }
}

}  // namespace lode::internal
