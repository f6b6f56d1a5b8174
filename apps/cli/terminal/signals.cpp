#include "apps/cli/terminal/signals.h"

#include <poll.h>
#include <sys/eventfd.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <system_error>

namespace lode::cli {

SignalWatch::SignalWatch(std::function<void(int)> on_signal) : on_signal_(std::move(on_signal)) {
  // These two become errors of write(), which can be reported in order.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  sigset_t stops;
  sigemptyset(&stops);
  sigaddset(&stops, SIGINT);
  sigaddset(&stops, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &stops, nullptr);
  signals_ = ::signalfd(-1, &stops, SFD_CLOEXEC);
  ending_ = ::eventfd(0, EFD_CLOEXEC);
  if (signals_ < 0 || ending_ < 0) {
    throw std::system_error(errno, std::generic_category(), "cannot watch for signals");
  }
  thread_ = std::thread([this] { watch(); });
}

SignalWatch::~SignalWatch() {
  ::eventfd_write(ending_, 1);
  thread_.join();
  ::close(signals_);
  ::close(ending_);
}

void SignalWatch::watch() const {
  // Launchers such as timeout(1) send one signal twice, which is no sign of impatience.
  constexpr std::chrono::seconds kImpatience(1);
  std::chrono::steady_clock::time_point first_signal;
  for (int status = 0;;) {
    std::array<pollfd, 2> events{{{ending_, POLLIN, 0}, {signals_, POLLIN, 0}}};
    ::poll(events.data(), events.size(), -1);
    if (events[0].revents != 0) return;
    signalfd_siginfo received{};
    if (events[1].revents == 0 || ::read(signals_, &received, sizeof received) <= 0) continue;
    if (status == 0) {
      first_signal = std::chrono::steady_clock::now();
      status = static_cast<int>(128 + received.ssi_signo);
      on_signal_(status);
    } else if (std::chrono::steady_clock::now() - first_signal > kImpatience) {
      ::_exit(status);
    }
  }
}

}  // namespace lode::cli
