#include "runtime/simulation/virtual_team.h"

#include "runtime/scheduler/spin.h"

namespace lode::internal {

VirtualTeam::VirtualTeam(const Overheads& overheads, const Scheduling& scheduling,
                         const Neighbourhoods& nearness)
    : size_(static_cast<unsigned>(nearness.chains.size())),
      overheads_(overheads),
      split_(scheduling.split),
      queues_(make_queues(scheduling, nearness)) {
  schedule(0, 0);
}

std::optional<VirtualTeam::Event> VirtualTeam::next_event() {
  if (events_.empty()) return std::nullopt;
  const Event event = events_.top();
  events_.pop();
  return event;
}

Nanoseconds VirtualTeam::hold(const void* resource, Nanoseconds now, Nanoseconds duration) {
  Nanoseconds& free_at = free_at_[resource];
  const Nanoseconds start = std::max(now, free_at);
  free_at = start + duration;
  return start - now;
}

bool VirtualTeam::is_asleep(Nanoseconds since, Nanoseconds now) {
  return since + static_cast<Nanoseconds>(std::chrono::nanoseconds(kSpinTime).count()) < now;
}

Nanoseconds VirtualTeam::notice_time(Nanoseconds since, Nanoseconds now) const {
  return is_asleep(since, now) ? now + overheads_.wake : std::max(since, now);
}

// A worker that is still spinning sees the task by itself. The pusher cannot know that, so it wakes
// a sleeper too.
Nanoseconds VirtualTeam::announce(Reach reach, Nanoseconds now) {
  if (reach == Reach::kNobody || idle_.empty()) return 0;
  const bool has_sleeper = is_asleep(idle_.front().time, now);
  const auto rouse = [&](const Event& idle) { schedule(idle.worker, notice_time(idle.time, now)); };
  if (reach == Reach::kSome) {
    for (const Event& idle : idle_) rouse(idle);
    idle_.clear();
  } else {
    if (!is_asleep(idle_.back().time, now)) {
      rouse(idle_.back());
      idle_.pop_back();
    }
    if (has_sleeper && !idle_.empty()) {
      rouse(idle_.front());
      idle_.pop_front();
    }
  }
  return has_sleeper ? overheads_.signal : 0;
}

Nanoseconds VirtualTeam::end_time() const {
  return idle_.empty() ? last_task_end_
                       : notice_time(std::min(idle_.front().time, last_task_end_), last_task_end_);
}

}  // namespace lode::internal
