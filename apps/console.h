#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <stop_token>
#include <string>
#include <string_view>
#include <thread>

#include "core/base/stopwatch.h"
#include "core/io/descriptor.h"

namespace lode {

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
  // For results that go to the terminal too, where the line would be drawn through them.
  void hide_progress();

  std::stop_token stop_token() const { return stop_.get_token(); }
  // The signal that asked for the stop, or 0.
  int signal() const { return signal_; }
  double seconds() const { return since_start_.seconds(); }

 private:
  void watch();
  void show_late_note();
  void draw_progress();
  void erase_progress();

  Stopwatch since_start_;
  bool quiet_;
  std::stop_source stop_;
  std::atomic<int> signal_ = 0;

  std::mutex mutex_;
  bool shows_progress_;
  bool progress_is_drawn_ = false;
  std::function<std::string()> describe_;
  std::string late_note_;
  double late_note_time_ = 0;

  Descriptor signals_;
  Descriptor ending_;
  std::thread watcher_;
};

}  // namespace lode
