#include "core/io/streams/byte_source.h"

#include <fcntl.h>
#include <poll.h>

#include <sys/stat.h>
#include <algorithm>
#include <atomic>
#include <cerrno>

#include "core/base/error.h"
#include "core/io/streams/descriptor.h"

namespace lode::internal {
namespace {

std::atomic<std::uint64_t> file_bytes_read = 0;

class MemorySource : public ByteSource {
 public:
  MemorySource(const std::string& name, std::string_view bytes) : ByteSource(name), bytes_(bytes) {}

  std::uint64_t file_size() const override { return bytes_.size(); }
  std::size_t read_at(std::uint64_t position, std::span<char> buffer) const override {
    return bytes_.copy(buffer.data(), buffer.size(), std::min(position, bytes_.size()));
  }

 protected:
  std::size_t read_some(std::span<char> buffer) override {
    const std::size_t count = read_at(position_, buffer);
    position_ += count;
    return count;
  }

 private:
  std::string_view bytes_;
  std::uint64_t position_ = 0;
};

class FileSource : public ByteSource {
 public:
  // Without O_NONBLOCK, open() would wait for a named pipe's writer, and a stop request could not
  // interrupt it.
  FileSource(const std::string& path, std::stop_token stop)
      : ByteSource(path == "-" ? "standard input" : path),
        file_(path == "-" ? ::dup(STDIN_FILENO)
                          : ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)),
        stop_(std::move(stop)) {
    if (!file_.valid()) {
      throw InputError(name(), "cannot open it: " + system_message(errno) + "; check the path");
    }
    // Standard input may have been handed over in the middle of a file.
    struct stat status {};
    if (path != "-" && ::fstat(file_.get(), &status) == 0 && S_ISREG(status.st_mode)) {
      size_ = static_cast<std::uint64_t>(status.st_size);
    }
  }

  std::uint64_t file_size() const override { return size_; }

  std::size_t read_at(std::uint64_t position, std::span<char> buffer) const override {
    if (stop_.stop_requested()) throw Stopped();
    // Bytes that are appended meanwhile are left out, or a gap could open between two blocks.
    buffer = buffer.first(std::min(buffer.size(), size_ - std::min(size_, position)));
    std::size_t filled = 0;
    while (filled < buffer.size()) {
      const ssize_t count = ::pread(file_.get(), &buffer[filled], buffer.size() - filled,
                                    static_cast<off_t>(position + filled));
      if (count == 0) break;
      if (count > 0) filled += static_cast<std::size_t>(count);
      if (count < 0) refuse_unless_passing();
    }
    file_bytes_read += filled;
    return filled;
  }

 protected:
  std::size_t read_some(std::span<char> buffer) override {
    constexpr int kPatienceMs = 50;
    for (;;) {
      if (stop_.stop_requested()) throw Stopped();
      pollfd wanted{file_.get(), POLLIN, 0};
      if (::poll(&wanted, 1, kPatienceMs) <= 0) continue;
      const ssize_t count = ::read(file_.get(), buffer.data(), buffer.size());
      if (count > 0) file_bytes_read += static_cast<std::size_t>(count);
      if (count >= 0) return static_cast<std::size_t>(count);
      if (errno == EISDIR) throw InputError(name(), "this is a folder; give a file of graphs");
      refuse_unless_passing();
    }
  }

 private:
  void refuse_unless_passing() const {
    if (errno == EINTR || errno == EAGAIN) return;
    throw InputError(name(), "cannot read it: " + system_message(errno) + "; check the file");
  }

  Descriptor file_;
  std::stop_token stop_;
  std::uint64_t size_ = 0;
};

}  // namespace

std::size_t ByteSource::fill(std::span<char> buffer) {
  std::size_t filled = 0;
  while (filled < buffer.size() && !ended_) {
    const std::size_t count = read_some(buffer.subspan(filled));
    ended_ = count == 0;
    filled += count;
  }
  return filled;
}

std::string_view ByteSource::peek(std::size_t count) {
  if (const std::size_t have = ahead_.size() - ahead_start_; have < count) {
    ahead_.erase(0, std::exchange(ahead_start_, 0));
    ahead_.resize(count);
    ahead_.resize(have + fill(std::span(ahead_).subspan(have)));
  }
  return std::string_view(ahead_).substr(ahead_start_, count);
}

std::size_t ByteSource::read(std::span<char> buffer) {
  const std::size_t copied = ahead_.copy(buffer.data(), buffer.size(), ahead_start_);
  ahead_start_ += copied;
  return copied + fill(buffer.subspan(copied));
}

std::unique_ptr<ByteSource> open_file(const std::string& path, std::stop_token stop) {
  return std::make_unique<FileSource>(path, std::move(stop));
}

std::unique_ptr<ByteSource> open_memory(const std::string& name, std::string_view bytes) {
  return std::make_unique<MemorySource>(name, bytes);
}

std::uint64_t bytes_read_from_files() { return file_bytes_read; }

}  // namespace lode::internal
