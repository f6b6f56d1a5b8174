#include "runtime/simulation/virtual_worker.h"

#include <utility>

#include "runtime/scheduler/loop_claims.h"
#include "runtime/scheduler/thread_pool.h"

namespace lode::internal {

struct VirtualWorker::Loop {
  Loop(std::span<const Step> loop_pieces, VirtualWorker& loop_owner)
      : pieces(loop_pieces), claims(loop_pieces.size()), owner(&loop_owner) {}

  std::span<const Step> pieces;
  LoopClaims claims;
  VirtualWorker* owner;
  bool owner_waits = false;
};

// A node to open and search, or a request to help with a loop. It is never run: a VirtualWorker
// reads it.
struct VirtualWorker::VirtualTask : Task {
  void run(Worker& /*worker*/) override {}

  std::size_t node = 0;
  std::shared_ptr<Loop> loop;
};

void VirtualWorker::resume(Nanoseconds time) {
  now_ = time;
  // A lone worker never has to yield to another, so it also returns now and then to check for a
  // stop.
  constexpr int kMostActions = 1 << 16;
  for (int actions = 0; act(); ++actions) {
    if (team_->is_ahead(now_) || actions == kMostActions) return team_->schedule(index(), now_);
  }
}

bool VirtualWorker::act() {
  if (loop_) return work_on_loop();
  if (!steps_.empty()) {
    take_step();
    return true;
  }
  switch (next_) {
    case Next::kFindTask:
      return find_task();
    case Next::kStart:
      start();
      break;
    case Next::kOpen:
      open();
      break;
    case Next::kMove:
      move();
      break;
    case Next::kPush:
      push(leaving_node_, child_depth_ + leaving_level_ + 1, nullptr);
      next_ = Next::kMove;
      break;
    case Next::kEndTask:
      end_task();
      break;
  }
  return true;
}

void VirtualWorker::start() {
  for (const unsigned child : {first_child_worker(index()), first_child_worker(index()) + 1}) {
    if (child >= team_->size()) break;
    now_ += team_->overheads().thread;
    team_->schedule(child, now_ + team_->overheads().wake);
  }
  next_ = Next::kFindTask;
  if (index() != 0) return;
  begin_task({});
  steps_ = search_->build(0);
}

bool VirtualWorker::find_task() {
  const TaskPtr task = team_->queues().pop(*this);
  now_ += take_empty_probes() * team_->overheads().probe;
  if (!task) {
    ++stats_.failed_steals;
    team_->fall_idle(index(), now_);
    return false;
  }
  begin_task(static_cast<const VirtualTask&>(*task));
  return true;
}

void VirtualWorker::begin_task(const VirtualTask& task) {
  team_->begin_task();
  task_start_ = last_split_ = now_;
  ++stats_.tasks;
  stats_.steals += task.origin.worker != index() ? 1 : 0;
  if (task.loop) {
    loop_ = task.loop;
    loop_->claims.helper_started();
    next_ = Next::kEndTask;
    return;
  }
  now_ += team_->overheads().task;
  child_depth_ = task.origin.child_depth;
  path_.assign(1, task.node);
  next_ = Next::kOpen;
}

void VirtualWorker::end_task() {
  team_->end_task(now_);
  stats_.task_sizes.add(now_ - task_start_);
  stats_.busy += now_ - task_start_ - std::exchange(waited_in_task_, 0);
  next_ = Next::kFindTask;
}

void VirtualWorker::open() {
  steps_ = search_->open(path_.back());
  stack_.push(search_->children(path_.back()));
  next_ = Next::kMove;
}

void VirtualWorker::move() {
  using Move = SearchStack::Move;
  const Move move = stack_.next([&](std::size_t level, std::size_t waiting) {
    return team_->split().hands_over(
        child_depth_ + level, waiting, team_->size() > 1,
        [&] { return team_->queues().runs_low(index()); }, [&] { return now_ - last_split_; });
  });
  if (move.kind == Move::kFinish) return end_task();
  if (move.kind == Move::kLeave) return path_.pop_back();
  const std::size_t node = search_->first_child(path_[move.level]) + move.child;
  steps_ = search_->build(node);
  if (move.kind == Move::kEnter) {
    path_.push_back(node);
    next_ = Next::kOpen;
  } else {
    now_ += team_->overheads().hand_over;
    leaving_node_ = node;
    leaving_level_ = move.level;
    next_ = Next::kPush;
  }
}

void VirtualWorker::take_step() {
  const Step step = steps_.front();
  steps_ = steps_.subspan(1);
  if (step.kind == Step::kLoop) {
    loop_ = std::make_shared<Loop>(steps_.first(step.value), *this);
    steps_ = steps_.subspan(step.value);
    return;
  }
  if (step.kind == Step::kWrite) {
    const VirtualFile::Write write = team_->file().write(now_, step.value);
    waited_in_task_ += write.wait;
    now_ += write.wait + write.work;
    return;
  }
  if (step.kind == Step::kExclusive) {
    const Nanoseconds wait = team_->hold(search_, now_, step.value);
    waited_in_task_ += wait;
    now_ += wait;
  }
  now_ += step.value;
}

bool VirtualWorker::work_on_loop() {
  Loop& loop = *loop_;
  if (std::exchange(is_in_piece_, false) && loop.claims.finish_piece() && loop.owner_waits) {
    const Nanoseconds resumption = team_->notice_time(loop.owner->now_, now_);
    loop.owner->waited_in_task_ += resumption - loop.owner->now_;
    team_->schedule(loop.owner->index(), resumption);
  }
  if (const auto piece = loop.claims.claim()) {
    const std::size_t idle = team_->split().is_dynamic() ? team_->idle_workers() : 0;
    for (std::size_t helpers = loop.claims.request_helpers(*piece, idle); helpers > 0; --helpers) {
      push(0, 0, loop_);
    }
    now_ += loop.pieces[*piece].value;
    is_in_piece_ = true;
    return true;
  }
  const bool waits = loop.owner == this && !loop.claims.finished();
  if (waits) loop.owner_waits = true;
  loop_.reset();
  return !waits;
}

void VirtualWorker::push(std::size_t node, std::size_t child_depth, std::shared_ptr<Loop> loop) {
  auto task = std::make_unique<VirtualTask>();
  task->origin = {index(), child_depth, nullptr};
  task->node = node;
  task->loop = std::move(loop);
  const Reach reach = team_->queues().push(*this, std::move(task));
  now_ += team_->announce(reach, now_);
  last_split_ = now_;
}

std::unique_lock<std::mutex> VirtualWorker::lock(std::mutex& mutex) {
  const Nanoseconds wait = team_->hold(&mutex, now_, team_->overheads().lock);
  stats_.lock_waits += wait > 0 ? 1 : 0;
  stats_.lock_wait += wait;
  now_ += wait + team_->overheads().lock;
  return {};  // The simulation has one thread.
}

}  // namespace lode::internal
