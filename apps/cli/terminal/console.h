#pragma once

#include <functional>
#include <mutex>
#include <stop_token>
#include <string>
#include <string_view>
#include <thread>

#include <optional>
#include "core/base/stopwatch.h"
#include "core/io/streams/descriptor.h"

namespace lode::internal {

enum ExitStatus : int { kComplete = 0, kBadInput = 1, kBadUsage = 2, kLimitReached = 3 };

// Why a run ends before its work does.
struct Ending {
  ExitStatus status = kComplete;
  std::string cause;  // An error's message, or the start of a sentence, such as "Interrupted".

  bool is_error = false;

  bool is_signal() const { return status > kLimitReached; }
};

// The process's dealings with its user: messages on standard error, the progress line, and signals.
// Create it before any other thread, so that they all leave SIGINT and SIGTERM to its watcher.
class Console {
 public:
  // Shows `describe()` on a terminal for as long as it lives. Another thread calls `describe`.
  class Activity {
   public:
    Activity(Console& console, std::function<std::string()> describe);
    Activity(const Activity&) = delete;
    Activity& operator=(const Activity&) = delete;
    ~Activity();

    // A note for a run that takes this long, shown with or without a terminal.
    void note_after(double seconds, std::string line);

   private:
    Console* console_;
  };

  explicit Console(bool quiet);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console();

  void note(std::string_view line);
  void warn(std::string_view line);
  static void show_error(std::string_view message);
  // For results that go to the terminal too, where the line would be drawn through them.
  void hide_progress();

  std::stop_token stop_token() const { return stop_.get_token(); }
  // Requests the stop. The first reason stays, unless a failure follows it.
  void stop(const Ending& reason);
  std::optional<Ending> stop_reason();

  double seconds() const { return since_start_.seconds(); }

 private:
  void watch();
  void show_late_note();
  void draw_progress();
  void erase_progress();

  Stopwatch since_start_;
  bool quiet_;
  std::stop_source stop_;

  std::mutex mutex_;
  std::optional<Ending> stop_reason_;
  bool shows_progress_;
  bool progress_is_drawn_ = false;
  std::function<std::string()> describe_;
  std::string late_note_;
  double late_note_time_ = 0;

  Descriptor signals_;
  Descriptor ending_;
  std::thread watcher_;
};

}  // namespace lode::internal
