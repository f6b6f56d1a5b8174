#include "core/api/src/run/job.h"

#include <fmt/format.h>

#include "core/mining/run.h"
#include "runtime/memory/usage.h"
#include "runtime/scheduler/task.h"

namespace lode::internal {
namespace {

constexpr std::chrono::milliseconds kTick(10);
constexpr unsigned kTicksPerAlarmCheck = 2;
constexpr unsigned kTicksPerProgress = 20;

}  // namespace

Job::Activity::Activity(Job& job, Stage stage, FillProgress fill) : job_(job) {
  job.enter(stage);
  const std::lock_guard lock(job.progress_mutex_);
  job.fill_ = std::move(fill);
}

Job::Activity::~Activity() {
  const std::lock_guard lock(job_.progress_mutex_);
  job_.fill_ = nullptr;
  job_.stage_ = Stage::kWriting;
}

Job::Job(RunState& run)
    : run_(run),
      on_run_stop_(run.stop_token(), [this] { stop_.request_stop(); }),
      runtime_(run.runtime()) {
  if (run.is_root()) runtime_.stop = stop_.get_token();
  if (run.memory_limit()) {
    runtime_.memory_pressure = &memory_.emplace(*run.memory_limit(), resident_memory_bytes());
  }
  check_time();
  run.begin_job();
  if (!memory_ && !run.time_limit() && !run.ranks() && !run.on_progress()) return;
  try {
    ticker_.emplace(kTick, [this] { watch(); });
  } catch (...) {
    run.end_job(false);
    throw;
  }
}

Job::~Job() {
  ticker_.reset();
  if (cluster_ != nullptr) {
    cluster_->give_up_on({});
    if (!has_succeeded_ || is_partial_) run_.ranks()->mark_out_of_step();
  }
  run_.end_job(is_partial_ || (!has_succeeded_ && stop_.stop_requested()));
}

Parallel Job::parallel() const { return parallel_of(runtime_); }

Cluster* Job::join_collective() {
  if (cluster_ == nullptr && run_.ranks()) {
    cluster_ = &run_.ranks()->cluster();
    cluster_->give_up_on(runtime_.stop);
  }
  return cluster_;
}

void Job::enter(Stage stage) {
  {
    const std::lock_guard lock(progress_mutex_);
    stage_ = stage;
  }
  report_progress();
}

void Job::stop(const StopCause& cause) {
  {
    const std::lock_guard lock(stop_mutex_);
    if (!own_stop_cause_ && !stop_.stop_requested()) own_stop_cause_ = cause;
  }
  stop_.request_stop();
}

StopCause Job::accept_partial_result() {
  is_partial_ = true;
  throw_any_failure();
  const std::lock_guard lock(stop_mutex_);
  return own_stop_cause_ ? *own_stop_cause_ : run_.stop_cause();
}

void Job::refuse_if_stopped() {
  if (!runtime_.stop.stop_requested()) return;
  if (run_.ranks()) run_.ranks()->mark_out_of_step();
  throw Stopped();
}

void Job::succeed() {
  ticker_.reset();
  enter(Stage::kIdle);
  if (callback_failure_) throw CallbackFailure(callback_failure_);
  has_succeeded_ = true;
}

void Job::fail() {
  ticker_.reset();
  enter(Stage::kIdle);
  try {
    throw;
  } catch (const ClosedPipe&) {
    throw_any_failure();
    throw;
  } catch (const Stopped&) {
    throw_any_failure();
  } catch (const Cancelled&) {
    throw_any_failure();
  }
  throw lode::Stopped(Message(run_.stop_cause().text + " before there was a result."));
}

void Job::throw_any_failure() {
  if (const std::lock_guard lock(progress_mutex_); callback_failure_) {
    throw CallbackFailure(callback_failure_);
  }
  if (const StopCause cause = run_.stop_cause(); cause.reason == StopReason::kRankFailed) {
    throw RankError(Message(cause.text));
  }
}

void Job::watch() {
  ++ticks_;
  check_time();
  if (memory_ && watches_memory_ && memory_->is_near_limit(resident_memory_bytes(), clock_now())) {
    run_.stop({StopReason::kMemoryLimit, 0,
               fmt::format("Neared the memory limit of {} MiB", run_.memory_bytes() >> 20)});
  }
  if (run_.ranks() && ticks_ % kTicksPerAlarmCheck == 0) pass_alarms();
  if (ticks_ % kTicksPerProgress == 0) report_progress();
}

void Job::check_time() const {
  if (run_.time_limit() && run_.seconds() >= *run_.time_limit()) {
    run_.stop({StopReason::kTimeLimit, 0, "Reached the time limit"});
  }
}

void Job::pass_alarms() {
  if (run_.is_root()) {
    if (const std::optional<StopCause> cause = run_.ranks()->receive_alarm()) run_.stop(*cause);
  } else if (run_.stop_token().stop_requested() && !std::exchange(has_sent_alarm_, true)) {
    run_.ranks()->send_alarm(run_.stop_cause());
  }
}

void Job::report_progress() {
  if (!run_.on_progress()) return;
  const std::lock_guard lock(progress_mutex_);
  if (callback_failure_) return;
  lode::Progress progress{stage_, run_.seconds()};
  if (fill_) fill_(progress);
  try {
    run_.on_progress()(progress);
  } catch (...) {
    callback_failure_ = std::current_exception();
    stop_.request_stop();
  }
}

}  // namespace lode::internal
