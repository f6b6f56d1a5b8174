#include "apps/cli/terminal/console.h"

#include <fmt/core.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/signalfd.h>

#include <array>
#include <csignal>
#include <system_error>

#include "apps/cli/command.h"
#include "core/io/streams/output_file.h"

namespace lode::internal {
namespace {

constexpr int kRedrawMs = 200;
// Launchers such as timeout(1) send one signal twice, which is no sign of impatience.
constexpr double kImpatienceSeconds = 1;

// A message that cannot be shown is no reason to fail a run.
void show(std::string_view text) { write_fully(STDERR_FILENO, text); }

std::size_t terminal_width() {
  winsize size{};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

Console::Activity::Activity(Console& console, std::function<std::string()> describe)
    : console_(&console) {
  const std::lock_guard lock(console.mutex_);
  console.describe_ = std::move(describe);
}

Console::Activity::~Activity() {
  const std::lock_guard lock(console_->mutex_);
  console_->describe_ = nullptr;
  console_->late_note_.clear();
  console_->erase_progress();
}

void Console::Activity::note_after(double seconds, std::string line) {
  const std::lock_guard lock(console_->mutex_);
  console_->late_note_ = std::move(line);
  console_->late_note_time_ = console_->seconds() + seconds;
}

Console::Console(bool quiet)
    : quiet_(quiet), shows_progress_(!quiet && ::isatty(STDERR_FILENO) != 0) {
  // These two become errors of write(), which can be reported in order.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  sigset_t stops;
  sigemptyset(&stops);
  sigaddset(&stops, SIGINT);
  sigaddset(&stops, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &stops, nullptr);
  signals_ = Descriptor(::signalfd(-1, &stops, SFD_CLOEXEC));
  ending_ = Descriptor(::eventfd(0, EFD_CLOEXEC));
  if (!signals_.valid() || !ending_.valid()) {
    throw std::system_error(errno, std::generic_category(), "cannot watch for signals");
  }
  watcher_ = std::thread([this] { watch(); });
}

Console::~Console() {
  ::eventfd_write(ending_.get(), 1);
  watcher_.join();
}

void Console::watch() {
  double first_signal_time = 0;
  ExitStatus status = kComplete;
  for (;;) {
    std::array<pollfd, 2> events{{{ending_.get(), POLLIN, 0}, {signals_.get(), POLLIN, 0}}};
    ::poll(events.data(), events.size(), kRedrawMs);
    if (events[0].revents != 0) return;
    signalfd_siginfo received{};
    if (events[1].revents == 0 || ::read(signals_.get(), &received, sizeof received) <= 0) {
      show_late_note();
      draw_progress();
    } else if (status == kComplete) {
      first_signal_time = seconds();
      status = static_cast<ExitStatus>(128 + received.ssi_signo);
      stop({status, "Interrupted"});
    } else if (seconds() - first_signal_time > kImpatienceSeconds) {
      ::_exit(status);
    }
  }
}

void Console::stop(const Ending& reason) {
  {
    const std::lock_guard lock(mutex_);
    if (!stop_reason_ || (reason.is_error && !stop_reason_->is_error)) stop_reason_ = reason;
  }
  stop_.request_stop();
}

std::optional<Ending> Console::stop_reason() {
  const std::lock_guard lock(mutex_);
  return stop_reason_;
}

void Console::show_error(std::string_view message) {
  show(fmt::format("lode: error: {}\n", message));
}

void Console::show_late_note() {
  std::string line;
  {
    const std::lock_guard lock(mutex_);
    if (seconds() >= late_note_time_) line.swap(late_note_);
  }
  if (!line.empty()) note(line);
}

void Console::draw_progress() {
  const std::lock_guard lock(mutex_);
  if (!shows_progress_ || !describe_) return;
  const std::string line = fmt::format("{:.0f} s  {}", seconds(), describe_());
  show("\r" + line.substr(0, terminal_width() - 1) + "\033[K");
  progress_is_drawn_ = true;
}

void Console::erase_progress() {
  if (std::exchange(progress_is_drawn_, false)) show("\r\033[K");
}

void Console::hide_progress() {
  const std::lock_guard lock(mutex_);
  erase_progress();
  shows_progress_ = false;
}

void Console::note(std::string_view line) {
  if (quiet_) return;
  const std::lock_guard lock(mutex_);
  erase_progress();
  show(fmt::format("{}\n", line));
}

void Console::warn(std::string_view line) { note(fmt::format("lode: warning: {}", line)); }

}  // namespace lode::internal
