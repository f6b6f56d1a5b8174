#pragma once

#include <lode/run.h>

#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "apps/cli/terminal/signals.h"

namespace lode::cli {

// A message of the library, with its options spelled as flags.
std::string with_flags(const Message& message);

// The process's dealings with its user: messages on standard error, the progress line, and signals.
class Console {
 public:
  // `ranks` is empty if this process runs the command alone.
  Console(bool quiet, std::optional<Ranks> ranks);

  // Makes the command's one Run, which speaks through this console and which signals stop.
  Run start_run(RunOptions options);
  // The same for a command without limits.
  Run start_run(unsigned threads);
  // Empty until then.
  std::optional<Run> run();

  void note(std::string_view line);
  static void show_error(std::string_view message);
  static void show_warning(std::string_view message);
  // A note for when mining has taken this long, shown with or without a terminal.
  void note_after_mining(double seconds, std::string line);
  // For results that go to the terminal too, where the line would be drawn through them.
  void hide_progress();

 private:
  void stop(int status);
  void show_progress(const Progress& progress);
  void erase_progress();

  bool quiet_;
  std::optional<Ranks> ranks_;

  std::mutex mutex_;
  std::optional<Run> run_;
  int signal_status_ = 0;
  bool shows_progress_;
  bool progress_is_drawn_ = false;
  std::string late_note_;
  double late_note_delay_ = 0;
  std::optional<double> mining_since_;

  SignalWatch signals_{[this](int status) { stop(status); }};
};

}  // namespace lode::cli
