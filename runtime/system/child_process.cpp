#include "runtime/system/child_process.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <memory>
#include <system_error>

namespace lode::internal {
namespace {

void isolate_child() {
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  const int nowhere = ::open("/dev/null", O_WRONLY | O_CLOEXEC);
  ::dup2(nowhere, STDOUT_FILENO);
  ::dup2(nowhere, STDERR_FILENO);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGABRT}) std::signal(signal, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  pthread_sigmask(SIG_SETMASK, &none, nullptr);
}

}  // namespace

bool run_in_child_process(const std::function<bool(std::span<std::byte>)>& work,
                          std::span<std::byte> result, const std::stop_token& stop) {
  // A last byte says that the work has succeeded, as the caller's program may take exit statuses.
  const std::size_t size = result.size() + 1;
  void* const memory =
      ::mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  const auto unmap = [size](std::byte* bytes) { ::munmap(bytes, size); };
  const std::unique_ptr<std::byte, decltype(unmap)> owner(static_cast<std::byte*>(memory), unmap);
  const std::span shared(owner.get(), size);
  const pid_t child = ::fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (child == 0) {
    isolate_child();
    try {
      if (work(shared.first(result.size()))) shared.back() = std::byte{1};
    } catch (...) {
      ::_exit(1);
    }
    ::_exit(0);
  }
  {
    // The child is not reaped until the callback is gone, so its id cannot be another's.
    const std::stop_callback on_stop(stop, [child] { ::kill(child, SIGKILL); });
    siginfo_t ending{};
    while (::waitid(P_PID, static_cast<id_t>(child), &ending, WEXITED | WNOWAIT) != 0 &&
           errno == EINTR) {
    }
  }
  ::waitpid(child, nullptr, 0);
  std::ranges::copy(shared.first(result.size()), result.begin());
  return shared.back() == std::byte{1};
}

}  // namespace lode::internal
