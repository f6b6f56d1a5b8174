#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>
#include <type_traits>

#include "core/api/src/boundary.h"
#include "core/api/src/run/run.h"
#include "core/api/src/run/ticker.h"
#include "core/base/parallel.h"

namespace lode::internal {

// One call of the library on a Run. While it lives, a thread watches the limits, passes alarms
// between ranks, and reports progress.
class Job {
 public:
  using Stage = lode::Progress::Stage;
  using FillProgress = std::function<void(lode::Progress&)>;

  // A stage with figures. The watching thread reads them for as long as this lives.
  class Activity {
   public:
    Activity(Job& job, Stage stage, FillProgress fill);
    Activity(const Activity&) = delete;
    Activity& operator=(const Activity&) = delete;
    ~Activity();

   private:
    Job& job_;
  };

  explicit Job(RunState& run);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job();

  RunState& run() const { return run_; }
  const RuntimeOptions& runtime() const { return runtime_; }
  Parallel parallel() const;
  // Null for one process. From this call on, the job is a collective: unless it is complete, it
  // leaves the ranks out of step.
  Cluster* join_collective();

  void enter(Stage stage);
  void note(std::string text) const { run_.tell(Severity::kNote, std::move(text)); }
  void warn(std::string text) const { run_.tell(Severity::kWarning, std::move(text)); }
  // For work that has made sure beforehand that its memory fits.
  void trust_memory() { watches_memory_ = false; }

  // The time in which the job has traded speed for memory.
  double seconds_short_of_memory() const {
    return memory_ ? to_seconds(memory_->time_saving()) : 0;
  }

  // Stops this job, and leaves the Run fit for another.
  void stop(const StopCause& cause);
  // For a job that has been stopped and goes on to give a partial result. Returns the cause. Throws
  // instead if that is a failure, as nothing may then look like a result.
  StopCause accept_partial_result();

  // Throws Stopped if the Run was stopped before the job began, so that no output is touched.
  void refuse_if_stopped();
  // One of these ends the work of run_job(). Call the second from a catch block.
  void succeed();
  [[noreturn]] void fail();

 private:
  void watch();
  void check_time() const;
  void pass_alarms();
  void report_progress();
  void throw_any_failure();

  RunState& run_;
  std::stop_source stop_;
  std::stop_callback<std::function<void()>> on_run_stop_;
  RuntimeOptions runtime_;
  Cluster* cluster_ = nullptr;
  bool is_partial_ = false;
  bool has_succeeded_ = false;

  std::optional<MemoryPressure> memory_;
  std::atomic<bool> watches_memory_ = true;
  bool has_sent_alarm_ = false;
  unsigned ticks_ = 0;

  std::mutex stop_mutex_;
  std::optional<StopCause> own_stop_cause_;

  std::mutex progress_mutex_;  // Held while the user's callback runs.
  Stage stage_ = Stage::kIdle;
  FillProgress fill_;
  std::exception_ptr callback_failure_;

  std::optional<Ticker> ticker_;
};

// Runs `work(job)`, and turns what it throws into the public errors.
template <class Work>
auto run_job(const lode::Run& run, const Work& work) {
  return with_public_errors([&] {
    Job job(*Access::state(run));
    try {
      job.refuse_if_stopped();
      if constexpr (std::is_void_v<decltype(work(job))>) {
        work(job);
        job.succeed();
      } else {
        auto result = work(job);
        job.succeed();
        return result;
      }
    } catch (...) {
      job.fail();
    }
  });
}

}  // namespace lode::internal
