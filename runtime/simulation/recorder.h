#pragma once

#include <span>
#include <vector>

#include "runtime/memory/arena.h"
#include "runtime/simulation/trace.h"

namespace lode::internal {

struct RecordedNode {
  std::span<const Step> build;
  std::span<const Step> open;
  std::span<RecordedNode> children;
};

SearchTrace flatten(const RecordedNode& root);

// One worker's stopwatch. Each call records the time since the last call, without its own cost.
// While it is off, each call is one predictable branch.
class Recorder {
 public:
  explicit Recorder(bool on);

  bool is_on() const { return on_; }

  void built(RecordedNode* node) {
    if (on_) end_steps(node->build, nullptr, 0);
  }
  void opened(RecordedNode* node, std::size_t children) {
    if (on_) end_steps(node->open, node, children);
  }

  void end_step(Step::Kind kind);
  // Discards the time since the last call.
  void skip();

  // Returns where the pieces' costs go; empty while off.
  std::span<Nanoseconds> begin_loop(std::size_t pieces);
  void end_loop();

  void task_is_made();
  void task_is_pushed();
  void begin_task();
  void task_is_set_up();
  void end_task();

  void add_samples_to(OverheadSamples& samples) const;

 private:
  Nanoseconds lap() const;
  void restart() { start_ = clock_now(); }
  void end_steps(std::span<const Step>& steps, RecordedNode* parent, std::size_t children);

  bool on_;
  Nanoseconds clock_cost_ = 0;
  Nanoseconds start_ = 0;
  std::vector<Step> steps_;
  std::vector<Nanoseconds> piece_costs_;
  Arena storage_;
  Nanoseconds making_ = 0;
  Nanoseconds setting_up_ = 0;
  OverheadSamples samples_;
};

}  // namespace lode::internal
