#pragma once

#include <functional>
#include <thread>

namespace lode::cli {

// Turns SIGINT and SIGTERM into a call, on a thread of its own, with the exit status that they ask
// for. A second signal ends the process at once. Create it before any other thread, so that they
// all leave these signals to it.
class SignalWatch {
 public:
  explicit SignalWatch(std::function<void(int status)> on_signal);
  SignalWatch(const SignalWatch&) = delete;
  SignalWatch& operator=(const SignalWatch&) = delete;
  ~SignalWatch();

 private:
  void watch() const;

  std::function<void(int)> on_signal_;
  int signals_ = -1;
  int ending_ = -1;
  std::thread thread_;
};

}  // namespace lode::cli
