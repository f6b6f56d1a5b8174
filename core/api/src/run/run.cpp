#include "core/api/src/run/run.h"

#include "core/api/src/boundary.h"
#include "core/io/streams/mapped_write_cost.h"
#include "runtime/memory/usage.h"
#include "runtime/simulation/calibration.h"
#include "runtime/simulation/trace_text.h"
#include "runtime/system/cores.h"

namespace lode::internal {
namespace {

StopCause requested_stop(int code) { return {StopReason::kRequested, code, "Interrupted"}; }

}  // namespace

RunState::RunState(const RunOptions& options)
    : scheduling_names_{options.queue, options.order, options.split},
      runtime_{
          .threads = options.threads, .scheduling = scheduling_names_.parse(), .pin = options.pin},
      time_limit_(options.time_limit),
      on_message_(options.on_message),
      on_progress_(options.on_progress),
      on_request_(options.stop, [this] { stop(requested_stop(0)); }) {
  if (options.threads != 0) check_range("threads", options.threads, 1, kMostWorkers);
  if (time_limit_ && !(*time_limit_ > 0)) {
    refuse_option("time_limit", "it must be more than 0; give a number of seconds");
  }
  if (options.ranks && Access::state(*options.ranks)->launch().ranks != 1) {
    Access::state(*options.ranks)->join([this](std::string hint) {
      if (on_message_) on_message_(Severity::kWarning, Message(std::move(hint)));
    });
  }
  if (options.ranks && options.ranks->size() > 1) {
    ranks_ = Access::state(*options.ranks);
    if (!options.trace.empty()) {
      throw UsageError(option_name("trace") +
                       " records one process; run without mpiexec, or leave it out");
    }
  }
  if (runtime_.threads == 0) {
    runtime_.threads = ranks_ ? ranks_->node_share().cores : usable_cores();
  }
  if (ranks_) runtime_.first_place = ranks_->node_share().turn * runtime_.threads;
  runtime_.pool = &pool_.emplace(runtime_);
  if (options.memory_limit != kNoMemoryLimit) {
    memory_limit_ = options.memory_limit ? *options.memory_limit : memory_bytes();
  }
  if (!options.trace.empty()) {
    trace_output_ = open_output(options.trace);
    runtime_.trace = &trace_;
  }
}

std::uint64_t RunState::memory_bytes() const {
  if (memory_limit_) return *memory_limit_;
  return ranks_ ? ranks_->node_share().memory_bytes : usable_memory_bytes();
}

void RunState::stop(const StopCause& cause) {
  {
    const std::lock_guard lock(mutex_);
    const bool is_first_failure =
        cause.reason == StopReason::kRankFailed && stop_cause_.reason != StopReason::kRankFailed;
    if (stop_cause_.reason == StopReason::kNone || is_first_failure) stop_cause_ = cause;
  }
  stop_.request_stop();
}

StopCause RunState::stop_cause() const {
  const std::lock_guard lock(mutex_);
  return stop_cause_;
}

void RunState::tell(Severity severity, std::string text) const {
  if (on_message_ && is_root()) call_user(on_message_, severity, Message(std::move(text)));
}

std::shared_ptr<OutputState> RunState::open_output(const std::string& path) {
  const std::lock_guard lock(mutex_);
  std::erase_if(outputs_, [](const std::weak_ptr<OutputState>& other) { return other.expired(); });
  for (const std::weak_ptr<OutputState>& other : outputs_) {
    if (const auto open = other.lock()) open->protect_from(path);
  }
  auto output = std::make_shared<OutputState>(
      path, is_root() ? OutputState::Kind::kFile : OutputState::Kind::kDiscarded);
  outputs_.push_back(output);
  return output;
}

void RunState::protect_input(const std::string& path) const {
  const std::lock_guard lock(mutex_);
  for (const std::weak_ptr<OutputState>& output : outputs_) {
    if (const auto open = output.lock()) open->refuse_replacing(path);
  }
}

void RunState::begin_job() {
  if (is_busy_.exchange(true)) {
    throw UsageError("this Run is in the middle of another job; give each its own Run");
  }
}

void RunState::end_job(bool was_stopped) {
  were_jobs_complete_ = were_jobs_complete_ && !was_stopped;
  is_busy_ = false;
}

void RunState::write_trace(double seconds_before) {
  if (!trace_output_) {
    throw UsageError("nothing was recorded; make the Run with " + option_name("trace"));
  }
  if (is_busy_) throw UsageError("a job is running; write the trace after it");
  if (!were_jobs_complete_) {
    return tell(Severity::kWarning, "no trace was written, as the search is not complete");
  }
  const auto so_far = static_cast<Nanoseconds>((std::max(0.0, seconds_before) + seconds()) * 1e9);
  trace_.serial = so_far - std::min(so_far, trace_.recorded_time);
  trace_.serial += estimate_exit_time(resident_memory_bytes() -
                                      std::min(resident_memory_bytes(), trace_.bytes()));
  trace_.overheads = measure_overheads(trace_.samples);
  trace_.overheads.mapped_write = measure_mapped_write_percent();
  OutputFile& file = trace_output_->file();
  internal::write_trace(trace_, [&](std::string_view text) { file.write(text); });
  trace_output_->commit();
}

}  // namespace lode::internal

namespace lode {

using internal::Access;

std::string version() { return LODE_VERSION; }

Run::Run() : Run(RunOptions()) {}

Run::Run(const RunOptions& options)
    : state_(internal::with_public_errors([&] {
        internal::check_revision(options);
        return std::make_shared<internal::RunState>(options);
      })) {}

void Run::stop(int code) const { Access::state(*this)->stop(internal::requested_stop(code)); }
StopReason Run::stop_reason() const { return Access::state(*this)->stop_cause().reason; }
int Run::stop_code() const { return Access::state(*this)->stop_cause().code; }
Message Run::stop_cause() const { return Message(Access::state(*this)->stop_cause().text); }
double Run::seconds() const { return Access::state(*this)->seconds(); }

void Run::write_trace(double seconds_before) const {
  internal::with_public_errors([&] { Access::state(*this)->write_trace(seconds_before); });
}

}  // namespace lode
