#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "core/api/src/run/output.h"
#include "core/api/src/run/ranks.h"
#include "core/api/src/run/scheduling.h"
#include "core/base/stopwatch.h"
#include "runtime/scheduler/thread_pool.h"
#include "runtime/simulation/trace.h"

namespace lode::internal {

// What a lode::Run stands for.
class RunState {
 public:
  explicit RunState(const RunOptions& options);

  double seconds() const { return since_start_.seconds(); }
  // Without a stop token, which is the job's.
  const RuntimeOptions& runtime() const { return runtime_; }
  const SchedulingNames& scheduling_names() const { return scheduling_names_; }
  const std::optional<double>& time_limit() const { return time_limit_; }
  // Empty if memory is not watched.
  const std::optional<std::uint64_t>& memory_limit() const { return memory_limit_; }
  // What a job may plan to use: the limit, or else all that there is.
  std::uint64_t memory_bytes() const;

  // Null for one process.
  const std::shared_ptr<RanksState>& ranks() const { return ranks_; }
  bool is_root() const { return !ranks_ || ranks_->is_root(); }

  // The first cause stays, unless a rank's failure follows it.
  void stop(const StopCause& cause);
  StopCause stop_cause() const;
  std::stop_token stop_token() const { return stop_.get_token(); }

  void tell(Severity severity, std::string text) const;
  const std::function<void(const lode::Progress&)>& on_progress() const { return on_progress_; }

  // Opens an output, unless it would replace another that is still open.
  std::shared_ptr<OutputState> open_output(const std::string& path);
  // Throws UsageError if an open output would replace this file.
  void protect_input(const std::string& path) const;

  // The same for the files that a dataset was read from.
  void protect_inputs(const std::vector<std::string>& paths) const {
    for (const std::string& path : paths) protect_input(path);
  }

  // Throws UsageError if another job is running.
  void begin_job();
  void end_job(bool was_stopped);

  void write_trace(double seconds_before);

 private:
  Stopwatch since_start_;
  SchedulingNames scheduling_names_;
  RuntimeOptions runtime_;
  std::optional<double> time_limit_;
  std::optional<std::uint64_t> memory_limit_;
  std::shared_ptr<RanksState> ranks_;
  std::function<void(Severity, const Message&)> on_message_;
  std::function<void(const lode::Progress&)> on_progress_;

  mutable std::mutex mutex_;
  std::stop_source stop_;
  StopCause stop_cause_;
  std::vector<std::weak_ptr<OutputState>> outputs_;
  std::atomic<bool> is_busy_ = false;
  bool were_jobs_complete_ = true;

  std::optional<ThreadPool> pool_;
  Trace trace_;
  std::shared_ptr<OutputState> trace_output_;
  std::stop_callback<std::function<void()>> on_request_;
};

}  // namespace lode::internal
