#pragma once

#include <atomic>
#include <exception>
#include <mutex>

#include "runtime/scheduler/backend.h"

namespace lode::internal {

// What the workers of one run share.
class Team {
 public:
  // `options` must have a pool.
  explicit Team(const RuntimeOptions& options);

  unsigned size() const { return size_; }
  const SplitPolicy& split() const { return split_; }
  Backend& backend() const { return *backend_; }

  unsigned idle_workers() const { return size_ - busy_.load(std::memory_order_relaxed); }
  void begin_task() { busy_.fetch_add(1, std::memory_order_relaxed); }
  void end_task() { busy_.fetch_sub(1, std::memory_order_relaxed); }

  const std::atomic<bool>& cancelled() const { return cancelled_; }
  void cancel() { cancelled_ = true; }
  void fail(std::exception_ptr failure);

  // Whatever `work` throws cancels the run. The first failure is the one that is reported.
  template <class Work>
  void run_guarded(const Work& work) noexcept {
    try {
      work();
    } catch (const Cancelled&) {
      lost_work_ = true;
      cancel();
    } catch (...) {
      fail(std::current_exception());
    }
  }

  // These two may be called only after the workers have ended.
  void rethrow_failure() const;
  bool lost_work() const { return lost_work_; }

 private:
  unsigned size_;
  SplitPolicy split_;
  std::unique_ptr<Backend> backend_;
  std::atomic<bool> cancelled_ = false;

  // Written for every task, so kept away from the fields that are read for every node.
  alignas(128) std::atomic<unsigned> busy_ = 0;
  std::atomic<bool> lost_work_ = false;
  std::mutex mutex_;
  std::exception_ptr failure_;
};

}  // namespace lode::internal
