#include "runtime/scheduler/each_item.h"

#include "runtime/scheduler/tree_search.h"

namespace lode::internal {
namespace {

class RangeTask : public Task {
 public:
  using Body = std::function<void(std::size_t, Worker&)>;

  RangeTask(const Body& body, std::size_t count) : body_(&body), path_{{0, count}} {}

  void run(Worker& worker) override {
    worker_ = &worker;
    search_tree(worker, *this);
  }

  std::size_t open() {
    const Range range = path_.back();
    if (range.count == 1) (*body_)(range.first, *worker_);
    return range.count > 1 ? 2 : 0;
  }
  void enter(std::size_t child) { path_.push_back(path_.back().half(child)); }
  void leave() { path_.pop_back(); }
  std::unique_ptr<RangeTask> new_task(std::size_t /*level*/) const {
    return std::make_unique<RangeTask>(*body_, 0);
  }
  void fill(RangeTask& task, std::size_t level, std::size_t child) const {
    task.path_[0] = path_[level].half(child);
  }

 private:
  struct Range {
    std::size_t first;
    std::size_t count;

    // The search enters the last child first, so that one gets the first items.
    Range half(std::size_t child) const {
      return child == 1 ? Range{first, count / 2} : Range{first + count / 2, count - count / 2};
    }
  };

  const Body* body_;
  std::vector<Range> path_;
  Worker* worker_ = nullptr;
};

}  // namespace

SchedulerStats run_each_item(std::size_t count,
                             const std::function<void(std::size_t, Worker&)>& body,
                             const RuntimeOptions& options) {
  return run_tasks(std::make_unique<RangeTask>(body, count), options);
}

}  // namespace lode::internal
