#include "apps/cli/terminal/console.h"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <utility>

#include "apps/cli/terminal/summary.h"

namespace lode::cli {
namespace {

// A quick run ends before a progress line could be read.
constexpr double kFirstProgressSeconds = 0.2;

// A message that cannot be shown is no reason to fail a run.
void show(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

std::size_t terminal_width() {
  winsize size{};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

std::string with_flags(const Message& message) {
  return message.text([](std::string_view field, std::string_view value) {
    std::string flag = "--" + std::string(field);
    std::ranges::replace(flag, '_', '-');
    return value.empty() ? flag : fmt::format("{} {}", flag, value);
  });
}

Console::Console(bool quiet, std::optional<Ranks> ranks)
    : quiet_(quiet),
      ranks_(std::move(ranks)),
      shows_progress_(!quiet && ::isatty(STDERR_FILENO) != 0) {}

Run Console::start_run(RunOptions options) {
  options.ranks = ranks_;
  if (!quiet_) {
    options.on_message = [this](Severity severity, const Message& message) {
      note((severity == Severity::kWarning ? "lode: warning: " : "") + with_flags(message));
    };
    options.on_progress = [this](const Progress& progress) { show_progress(progress); };
  }
  Run run(options);
  const std::lock_guard lock(mutex_);
  run_ = run;
  if (signal_status_ != 0) run.stop(signal_status_);
  return run;
}

Run Console::start_run(unsigned threads) {
  return start_run(RunOptions{.threads = threads, .memory_limit = kNoMemoryLimit});
}

std::optional<Run> Console::run() {
  const std::lock_guard lock(mutex_);
  return run_;
}

void Console::stop(int status) {
  const std::lock_guard lock(mutex_);
  signal_status_ = status;
  if (run_) run_->stop(status);
}

void Console::note(std::string_view line) {
  if (quiet_) return;
  const std::lock_guard lock(mutex_);
  erase_progress();
  show(fmt::format("{}\n", line));
}

void Console::show_error(std::string_view message) {
  show(fmt::format("lode: error: {}\n", message));
}

void Console::show_warning(std::string_view message) {
  show(fmt::format("lode: warning: {}\n", message));
}

void Console::note_after_mining(double seconds, std::string line) {
  const std::lock_guard lock(mutex_);
  late_note_ = std::move(line);
  late_note_delay_ = seconds;
}

void Console::hide_progress() {
  const std::lock_guard lock(mutex_);
  erase_progress();
  shows_progress_ = false;
}

void Console::show_progress(const Progress& progress) {
  const std::lock_guard lock(mutex_);
  if (progress.stage == Progress::Stage::kMiningDatabase ||
      progress.stage == Progress::Stage::kCountingTests ||
      progress.stage == Progress::Stage::kMiningNetwork) {
    if (!mining_since_) mining_since_ = progress.seconds;
    if (!late_note_.empty() && progress.seconds - *mining_since_ >= late_note_delay_) {
      erase_progress();
      show(std::exchange(late_note_, "") + "\n");
    }
  }
  const std::string activity = describe_progress(progress);
  if (activity.empty()) return erase_progress();
  if (!shows_progress_ || progress.seconds < kFirstProgressSeconds) return;
  const std::string line = fmt::format("{:.0f} s  {}", progress.seconds, activity);
  show("\r" + line.substr(0, terminal_width() - 1) + "\033[K");
  progress_is_drawn_ = true;
}

void Console::erase_progress() {
  if (std::exchange(progress_is_drawn_, false)) show("\r\033[K");
}

}  // namespace lode::cli
