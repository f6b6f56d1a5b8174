#include "runtime/memory/usage.h"

#include <fcntl.h>
#include <unistd.h>
#include <algorithm>
#include <array>
#include <charconv>
#include <fstream>
#include "runtime/system/cgroup.h"

namespace lode::internal {

std::uint64_t usable_memory_bytes(const std::filesystem::path& root) {
  auto bytes = static_cast<std::uint64_t>(::sysconf(_SC_PHYS_PAGES) * ::sysconf(_SC_PAGESIZE));
  for (const std::filesystem::path& group : cgroup_folders(root, "memory")) {
    for (const char* const file : {"memory.max", "memory.limit_in_bytes"}) {
      std::uint64_t limit = 0;
      if (std::ifstream(group / file) >> limit) bytes = std::min(bytes, limit);
    }
  }
  return bytes;
}

// This allocates nothing, or the watching thread would get megabytes from the allocator.
std::uint64_t resident_memory_bytes() {
  const int file = ::open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  if (file < 0) return 0;
  std::array<char, 128> text{};
  const ssize_t size = ::read(file, text.data(), text.size());
  ::close(file);
  // The resident pages are the second number.
  const char* const end = text.data() + std::max<ssize_t>(size, 0);
  const char* const blank = std::find(text.cbegin(), end, ' ');
  std::uint64_t pages = 0;
  if (blank != end) std::from_chars(blank + 1, end, pages);
  return pages * static_cast<std::uint64_t>(::sysconf(_SC_PAGESIZE));
}

// getrusage() is no use here: its figure is inherited from the process that started this one.
std::uint64_t peak_memory_bytes() {
  std::ifstream status("/proc/self/status");
  std::uint64_t kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kibibytes;
  }
  return kibibytes << 10;
}

}  // namespace lode::internal
