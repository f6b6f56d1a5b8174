#pragma once

#include <condition_variable>
#include <memory>
#include <mutex>
#include <utility>

#include "apps/python/binding/pattern_store.h"

namespace lode::python {

// A Run whose messages, progress and patterns wait for Python to fetch them. The library's threads
// thus never need the interpreter's lock.
class Job {
 public:
  explicit Job(RunOptions options) : run_(listening(std::move(options))) {}

  const Run& run() const { return run_; }

  void stop() {
    run_.stop();
    const std::lock_guard lock(mutex_);
    is_stopped_ = true;
    taken_.notify_all();
  }

  std::vector<std::pair<Severity, Message>> take_messages() {
    const std::lock_guard lock(mutex_);
    return std::exchange(messages_, {});
  }

  Progress progress() {
    const std::lock_guard lock(mutex_);
    return progress_;
  }

  // With `most_held`, the search waits while so many patterns have not been taken.
  Result<MiningResult> mine(const Dataset& dataset, const MiningOptions& options,
                            std::size_t most_held) {
    const auto hold = [&](const Pattern& pattern) {
      std::unique_lock lock(mutex_);
      taken_.wait(lock,
                  [&] { return most_held == 0 || patterns_.size() < most_held || is_stopped_; });
      patterns_.add(pattern);
      if (patterns_.size() == most_held) filled_.notify_all();
    };
    return lode::mine(dataset, options, hold, run_);
  }

  // Unless there are `enough`, it first waits a moment for more.
  PatternStore take_patterns(std::size_t enough) {
    constexpr std::chrono::milliseconds kLongestWait(20);
    std::unique_lock lock(mutex_);
    filled_.wait_for(lock, kLongestWait, [&] { return patterns_.size() >= enough; });
    taken_.notify_all();
    return std::exchange(patterns_, {});
  }

 private:
  RunOptions listening(RunOptions options) {
    options.on_message = [this](Severity severity, const Message& message) {
      const std::lock_guard lock(mutex_);
      messages_.emplace_back(severity, message);
    };
    options.on_progress = [this](const Progress& progress) {
      const std::lock_guard lock(mutex_);
      progress_ = progress;
    };
    return options;
  }

  std::mutex mutex_;
  std::condition_variable taken_;
  std::condition_variable filled_;
  bool is_stopped_ = false;
  std::vector<std::pair<Severity, Message>> messages_;
  Progress progress_;
  PatternStore patterns_;
  Run run_;
};

}  // namespace lode::python
