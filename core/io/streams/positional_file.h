#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <string_view>

namespace lode::internal {

// Writes all of `bytes`. False on failure, with errno set.
bool pwrite_fully(int descriptor, std::uint64_t offset, std::string_view bytes);

// Lets many threads write to separate places of one regular file. The system takes one write call
// on a file at a time, so a thread that finds another's call under way copies its bytes through a
// mapping instead, which costs more but runs in parallel.
class PositionalFile {
 public:
  // The file is reserved on the disk and mapped in windows of this size.
  static constexpr std::size_t kWindowBytes = std::size_t{8} << 20;

  // The descriptor must be open for reading and writing, and must outlive this object.
  explicit PositionalFile(int descriptor);

  // False on failure, with errno set.
  bool write(std::uint64_t offset, std::string_view bytes);
  // False if no mapping can be used for these bytes. A write call will then work, or tell why not.
  bool write_mapped(std::uint64_t offset, std::string_view bytes);
  // Gives back what the windows have reserved beyond `size`. Call it after the last write.
  // False on failure, with errno set.
  bool trim(std::uint64_t size);

 private:
  struct Window {
    std::uint64_t start = 0;
    std::shared_ptr<char> bytes;  // The last thread to let go of it unmaps it.
  };

  std::shared_ptr<char> window_at(std::uint64_t start);

  int descriptor_;
  std::atomic<bool> can_map_;
  std::atomic<unsigned> write_calls_ = 0;  // Those that are under way.
  std::mutex mutex_;
  bool has_reserved_ = false;
  // Writes move forward through the file, so only the newest windows are kept.
  std::array<Window, 2> windows_;
};

}  // namespace lode::internal
