#include "runtime/scheduler/thread_pool.h"

#include <algorithm>
#include <span>
#include <string>
#include <system_error>

#include "runtime/queues/task_queues.h"
#include "runtime/scheduler/spin.h"
#include "runtime/scheduler/tbb_tasks.h"
#include "runtime/system/option_name.h"

namespace lode::internal {
namespace {

// With at most two workers there is no choice of neighbour, so small runs skip hwloc's discovery.
constexpr unsigned kMostWithoutTopology = 2;

}  // namespace

ThreadPool::ThreadPool(const RuntimeOptions& options)
    : options_(options), helpers_(options.threads) {}

ThreadPool::~ThreadPool() {
  is_ending_ = true;
  join_children(0);
}

// Threads end as a tree too. Only a thread's parent ever starts or joins it.
void ThreadPool::join_children(unsigned thread) {
  const std::size_t first = std::min<std::size_t>(first_child_worker(thread), helpers_.size());
  const std::span children =
      std::span(helpers_).subspan(first, std::min<std::size_t>(2, helpers_.size() - first));
  for (Helper& helper : children) {
    ++helper.calls;
    helper.calls.notify_one();
  }
  for (Helper& helper : children) {
    if (helper.thread.joinable()) helper.thread.join();
  }
}

TaskQueues& ThreadPool::queues() {
  if (!queues_) {
    queues_ = make_queues(options_.scheduling,
                          options_.threads <= kMostWithoutTopology
                              ? Neighbourhoods::flat(options_.threads)
                              : Topology::of_this_process().neighbourhoods(options_.threads));
  }
  return *queues_;
}

TbbTasks& ThreadPool::tbb_tasks() {
  if (!tbb_tasks_) tbb_tasks_ = std::make_unique<TbbTasks>(options_.threads);
  return *tbb_tasks_;
}

std::shared_ptr<void> ThreadPool::pin(unsigned thread) const {
  return options_.pin ? Topology::of_this_process().pin(options_.first_place + thread) : nullptr;
}

void ThreadPool::run(unsigned threads, const Serve& serve, const Fail& fail) {
  if (options_.scheduling.queue == QueueModel::kTbb) return run_on_tbb(threads, serve);
  ++step_;
  step_threads_ = threads;
  serve_ = &serve;
  fail_ = &fail;
  attendance_ = kOpen;
  // A new thread inherits its parent's binding, so threads are started before the pinning.
  wake_children(0);
  std::shared_ptr<void> pinned;
  try {
    pinned = pin(0);
  } catch (...) {
    fail(std::current_exception());
  }
  serve(0);
  attendance_ &= ~kOpen;
  if (spin_until([&] { return attendance_ == 0; })) return;
  for (std::uint32_t left = 0; (left = attendance_) != 0;) attendance_.wait(left);
}

void ThreadPool::help(unsigned thread) {
  std::atomic<std::uint32_t>& calls = helpers_[thread].calls;
  std::shared_ptr<void> pinned;
  std::uint64_t last_step = 0;
  for (std::uint32_t seen = calls; !is_ending_; seen = calls) {
    if (enter()) {
      if (std::exchange(last_step, step_) != step_ && thread < step_threads_) {
        wake_children(thread);
        try {
          if (!pinned) pinned = pin(thread);
        } catch (...) {
          (*fail_)(std::current_exception());
        }
        (*serve_)(thread);
      }
      leave();
    }
    if (!spin_until([&] { return calls != seen; })) calls.wait(seen);
  }
  join_children(thread);
}

bool ThreadPool::enter() {
  std::uint32_t now = attendance_;
  while ((now & kOpen) != 0) {
    if (attendance_.compare_exchange_weak(now, now + 1)) return true;
  }
  return false;
}

void ThreadPool::leave() {
  if (--attendance_ == 0) attendance_.notify_one();
}

void ThreadPool::wake_children(unsigned thread) {
  for (const unsigned child : {first_child_worker(thread), first_child_worker(thread) + 1}) {
    if (child >= step_threads_) return;
    Helper& helper = helpers_[child];
    if (helper.thread.joinable()) {
      ++helper.calls;
      helper.calls.notify_one();
      continue;
    }
    try {
      helper.thread = std::thread([this, child] { help(child); });
    } catch (const std::exception& error) {
      (*fail_)(std::make_exception_ptr(
          std::runtime_error("cannot start " + std::to_string(options_.threads) +
                             " threads: " + error.what() + "; lower " + option_name("threads"))));
    }
  }
}

void ThreadPool::run_on_tbb(unsigned threads, const Serve& serve) {
  struct TbbStep {
    TbbTasks& tasks;
    const Serve& serve;
    std::vector<char> places;  // A job's argument is one of these, and tells its number.
  } step{tbb_tasks(), serve, std::vector<char>(threads)};
  const TbbTasks::Job job = [](void* context, void* argument, unsigned /*slot*/) {
    TbbStep& own = *static_cast<TbbStep*>(context);
    const auto thread = static_cast<unsigned>(static_cast<char*>(argument) - own.places.data());
    for (const unsigned child : {first_child_worker(thread), first_child_worker(thread) + 1}) {
      if (child < own.places.size()) own.tasks.add(&own.places[child], /*enqueue=*/false);
    }
    own.serve(thread);
  };
  step.tasks.run(job, &step, step.places.data());
}

}  // namespace lode::internal
