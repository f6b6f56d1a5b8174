#include "runtime/simulation/recorder.h"

#include <deque>

namespace lode::internal {
namespace {

constexpr std::size_t kMostSamples = 100'000;

void add_sample(std::vector<Nanoseconds>& samples, Nanoseconds time) {
  if (samples.size() < kMostSamples) samples.push_back(time);
}

}  // namespace

SearchTrace flatten(const RecordedNode& root) {
  SearchTrace search;
  for (std::deque<std::span<const RecordedNode>> families{{&root, 1}}; !families.empty();
       families.pop_front()) {
    for (const RecordedNode& node : families.front()) {
      search.add_node(node.children.size(), node.build, node.open);
      if (!node.children.empty()) families.emplace_back(node.children);
    }
  }
  return search;
}

Recorder::Recorder(bool on) : on_(on) {
  if (!on) return;
  // A node may take as little as twenty readings of the clock, so their cost is taken off.
  std::array<Nanoseconds, 101> readings{};
  for (Nanoseconds& reading : readings) {
    restart();
    reading = lap();
  }
  std::ranges::sort(readings);
  clock_cost_ = readings[readings.size() / 2];
}

Nanoseconds Recorder::lap() const {
  const Nanoseconds time = clock_now() - start_;
  return time - std::min(time, clock_cost_);
}

void Recorder::end_steps(std::span<const Step>& steps, RecordedNode* parent, std::size_t children) {
  steps_.emplace_back(Step::kSerial, lap());
  steps = storage_.copy<Step>(steps_);
  steps_.clear();
  if (children > 0) {
    parent->children = storage_.allocate<RecordedNode>(children);
    std::uninitialized_value_construct(parent->children.begin(), parent->children.end());
  }
  restart();
}

void Recorder::end_step(Step::Kind kind) {
  if (!on_) return;
  steps_.emplace_back(kind, lap());
  restart();
}

void Recorder::skip() {
  if (on_) restart();
}

std::span<Nanoseconds> Recorder::begin_loop(std::size_t pieces) {
  if (!on_) return {};
  end_step(Step::kSerial);
  piece_costs_.assign(pieces, 0);
  return piece_costs_;
}

void Recorder::end_loop() {
  if (!on_) return;
  steps_.emplace_back(Step::kLoop, piece_costs_.size());
  for (const Nanoseconds cost : piece_costs_) steps_.emplace_back(Step::kSerial, cost);
  restart();
}

void Recorder::task_is_made() {
  if (!on_) return;
  making_ = lap();
  restart();
}

void Recorder::task_is_pushed() {
  if (!on_) return;
  add_sample(samples_.hand_overs, making_ + lap());
  restart();
}

void Recorder::begin_task() {
  if (!on_) return;
  steps_.clear();
  restart();
}

void Recorder::task_is_set_up() {
  if (!on_) return;
  setting_up_ = lap();
  restart();
}

void Recorder::end_task() { add_sample(samples_.tasks, setting_up_ + lap()); }

void Recorder::add_samples_to(OverheadSamples& samples) const {
  samples.hand_overs.insert(samples.hand_overs.end(), samples_.hand_overs.begin(),
                            samples_.hand_overs.end());
  samples.tasks.insert(samples.tasks.end(), samples_.tasks.begin(), samples_.tasks.end());
}

}  // namespace lode::internal
