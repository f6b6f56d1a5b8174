#include "core/io/streams/positional_file.h"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>

namespace lode::internal {
namespace {

// A store to a mapping can report a failure only by SIGBUS. On these file systems, a store to
// reserved space needs no more room. Those that copy on write or use a network do not promise that.
bool is_safe_to_map(int descriptor) {
  struct statfs system {};
  return ::fstatfs(descriptor, &system) == 0 &&
         (system.f_type == EXT4_SUPER_MAGIC || system.f_type == XFS_SUPER_MAGIC ||
          system.f_type == TMPFS_MAGIC);
}

bool is_within_size_limit(std::uint64_t size) {
  rlimit limit{};
  return ::getrlimit(RLIMIT_FSIZE, &limit) == 0 && size <= limit.rlim_cur;
}

// Takes all the page faults of a range in one call, which fails where a fault would raise SIGBUS.
// Kernels before 5.14 do not know the advice, and the copy then takes the faults.
bool prepare_pages(char* window, std::size_t begin, std::size_t end) {
  constexpr int kPopulateWrite = 23;  // MADV_POPULATE_WRITE, which older headers lack.
  begin -= begin % static_cast<std::size_t>(::getpagesize());
  return ::madvise(window + begin, end - begin, kPopulateWrite) == 0 || errno == EINVAL;
}

}  // namespace

bool pwrite_fully(int descriptor, std::uint64_t offset, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count =
        ::pwrite(descriptor, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
      offset += static_cast<std::size_t>(count);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

PositionalFile::PositionalFile(int descriptor)
    : descriptor_(descriptor), can_map_(is_safe_to_map(descriptor)) {}

bool PositionalFile::write(std::uint64_t offset, std::string_view bytes) {
  if (unsigned none = 0; !write_calls_.compare_exchange_strong(none, 1)) {
    if (write_mapped(offset, bytes)) return true;
    ++write_calls_;
  }
  const bool is_written = pwrite_fully(descriptor_, offset, bytes);
  --write_calls_;
  return is_written;
}

bool PositionalFile::write_mapped(std::uint64_t offset, std::string_view bytes) {
  while (!bytes.empty()) {
    const std::size_t begin = offset % kWindowBytes;
    const std::size_t size = std::min(bytes.size(), kWindowBytes - begin);
    const std::shared_ptr<char> window = can_map_ ? window_at(offset - begin) : nullptr;
    if (!window || !prepare_pages(window.get(), begin, begin + size)) return false;
    std::memcpy(window.get() + begin, bytes.data(), size);
    bytes.remove_prefix(size);
    offset += size;
  }
  return true;
}

std::shared_ptr<char> PositionalFile::window_at(std::uint64_t start) {
  Window replaced;  // It is declared before the lock, so that it is unmapped outside it.
  const std::lock_guard lock(mutex_);
  Window& kept = windows_[start / kWindowBytes % windows_.size()];
  if (kept.bytes && kept.start == start) return kept.bytes;
  // Reserving past the limit would raise SIGXFSZ, even if the output itself stays within it.
  if (!is_within_size_limit(start + kWindowBytes)) return nullptr;
  has_reserved_ = true;  // Even a call that fails may have lengthened the file.
  const auto offset = static_cast<off_t>(start);
  void* const mapping =
      ::fallocate(descriptor_, 0, offset, kWindowBytes) == 0
          ? ::mmap(nullptr, kWindowBytes, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor_, offset)
          : MAP_FAILED;
  if (mapping == MAP_FAILED) {
    can_map_ = false;
    return nullptr;
  }
  // Where the page cache has huge pages, they make a mapped write about as cheap as a call.
  ::madvise(mapping, kWindowBytes, MADV_HUGEPAGE);
  std::shared_ptr<char> bytes(static_cast<char*>(mapping),
                              [](char* first) { ::munmap(first, kWindowBytes); });
  if (start >= kept.start) replaced = std::exchange(kept, {start, bytes});
  return bytes;
}

bool PositionalFile::trim(std::uint64_t size) {
  windows_ = {};
  return !std::exchange(has_reserved_, false) ||
         ::ftruncate(descriptor_, static_cast<off_t>(size)) == 0;
}

}  // namespace lode::internal
