#pragma once

#include <memory>
#include <span>
#include <vector>

#include "runtime/scheduler/search_stack.h"
#include "runtime/simulation/virtual_team.h"

namespace lode::internal {

// Does in virtual time what a Worker does in search_tree() and SharedLoop, one action at a time.
class VirtualWorker final : public QueueUser {
 public:
  VirtualWorker(VirtualTeam& team, const SearchTrace& search, unsigned index)
      : QueueUser(index), team_(&team), search_(&search) {}

  // Acts from `time` on, until it must wait or let an earlier worker act.
  void resume(Nanoseconds time);
  const WorkerStats& stats() const { return stats_; }
  std::unique_lock<std::mutex> lock(std::mutex& mutex) override;

 private:
  struct Loop;
  struct VirtualTask;

  // What follows when the current steps, and any loop among them, are done.
  enum class Next { kStart, kFindTask, kOpen, kMove, kPush, kEndTask };

  // These return false if the worker now waits to be scheduled by another.
  bool act();
  bool work_on_loop();
  bool find_task();

  void start();
  void take_step();
  void open();
  void move();
  void begin_task(const VirtualTask& task);
  void end_task();
  void push(std::size_t node, std::size_t child_depth, std::shared_ptr<Loop> loop);

  VirtualTeam* team_;
  const SearchTrace* search_;
  WorkerStats stats_;
  Nanoseconds now_ = 0;
  Next next_ = Next::kStart;

  Nanoseconds task_start_ = 0;
  Nanoseconds last_split_ = 0;
  Nanoseconds waited_in_task_ = 0;
  std::size_t child_depth_ = 0;
  SearchStack stack_;
  std::vector<std::size_t> path_;
  std::size_t leaving_node_ = 0;
  std::size_t leaving_level_ = 0;

  std::span<const Step> steps_;
  std::shared_ptr<Loop> loop_;
  bool is_in_piece_ = false;
};

}  // namespace lode::internal
