#include "core/io/streams/output_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>

#include <cerrno>
#include <climits>
#include <filesystem>
#include <random>

#include "core/base/error.h"
#include "core/io/fields.h"

namespace lode::internal {
namespace {

namespace fs = std::filesystem;

constexpr mode_t kNewFileMode = 0666;

std::string unused_name_beside(const std::string& target) {
  std::random_device random;
  return fs::path(target).replace_filename(
      fmt::format(".lode-{:08x}{:08x}.tmp", random(), random()));
}

std::string path_of(const Descriptor& file) { return fmt::format("/proc/self/fd/{}", file.get()); }

// Follows links to the file that they name, which need not exist yet. Empty if one of them stands
// for an open descriptor, as /dev/stdout does: that file must be written to, not replaced.
std::string follow_links(fs::path path) {
  constexpr int kMostLinks = 40;
  std::error_code ignored;
  for (int i = 0; i < kMostLinks && fs::is_symlink(path, ignored); ++i) {
    const fs::path folder = fs::canonical(fs::absolute(path).parent_path(), ignored);
    if (folder.string().starts_with("/proc/")) return "";
    path = folder / fs::read_symlink(path, ignored);
  }
  return fs::absolute(path);
}

Compression compression_of(const std::string& path) {
  std::string_view plain = path;
  const Compression compression = take_compression_suffix(plain);
  for (const std::string_view ending :
       {".zip", ".tar", ".tgz", ".7z", ".rar", ".lz4", ".lzma", ".br"}) {
    if (!lower_case(plain).ends_with(ending)) continue;
    throw UsageError(
        fmt::format("lode cannot write {} files such as {}; end the name in .gz, .zst, .xz or .bz2",
                    ending, path));
  }
  return compression;
}

// Writes all of `text`. False on failure, with errno set.
bool write_fully(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = ::write(descriptor, text.data(), text.size());
    if (count >= 0) {
      text.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EAGAIN) {
      pollfd wanted{descriptor, POLLOUT, 0};
      ::poll(&wanted, 1, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

}  // namespace

OutputFile::OutputFile(const std::string& path)
    : name_(path == "-" ? "standard output" : path), compression_(compression_of(path)) {
  if (path.empty()) throw UsageError("the name of an output file is empty; give one, or '-'");
  struct stat older {};
  const bool exists = path != "-" && ::stat(path.c_str(), &older) == 0;
  if (path != "-" && !exists && errno != ENOENT) refuse("create");
  if (path != "-" && (!exists || S_ISREG(older.st_mode))) target_ = follow_links(path);
  if (target_.empty()) {
    file_ = Descriptor(path == "-" ? ::dup(STDOUT_FILENO)
                                   : ::open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
    if (!file_.valid()) refuse("open");
    return;
  }
  if (exists && ::access(path.c_str(), W_OK) != 0) refuse("replace");
  open_temporary();
  positional_.emplace(file_.get());
  if (exists) ::fchmod(file_.get(), older.st_mode & ACCESSPERMS);
}

OutputFile::~OutputFile() {
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void OutputFile::open_temporary() {
  const std::string folder = fs::path(target_).parent_path();
  file_ = Descriptor(::open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, kNewFileMode));
  if (file_.valid() && ::access(path_of(file_).c_str(), F_OK) == 0) return;
  const std::string name = unused_name_beside(target_);
  file_ = Descriptor(::open(name.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, kNewFileMode));
  if (!file_.valid()) refuse("create");
  temporary_ = name;
}

void OutputFile::write(std::string_view text) { append(compressor_.compress(text)); }

void OutputFile::append(std::string_view bytes) {
  if (has_offsets()) return write_at(reserve(bytes.size()), bytes);
  is_empty_ = false;
  const bool keeps_records = compression_ == Compression::kNone && !record_end_.empty();
  if (keeps_records ? write_records(bytes) : write_fully(file_.get(), bytes)) return;
  if (errno == EPIPE) throw ClosedPipe();
  refuse("write");
}

std::uint64_t OutputFile::reserve(std::uint64_t bytes) {
  is_empty_ = false;
  return std::exchange(size_, size_ + bytes);
}

void OutputFile::write_at(std::uint64_t offset, std::string_view bytes) {
  if (!positional_ || !positional_->write(offset, bytes)) refuse("write");
}

void OutputFile::trim() {
  if (positional_ && !positional_->trim(size_)) refuse("write");
}

void OutputFile::give_up_on_stop(std::stop_token stop, std::string_view record_end) {
  struct stat status {};
  if (::fstat(file_.get(), &status) != 0 || !S_ISFIFO(status.st_mode)) return;
  stop_ = std::move(stop);
  record_end_ = record_end;
}

// Writes whole records, up to PIPE_BUF bytes at a time. A pipe that has room accepts that much
// without blocking, so only a longer record can block when it is half written.
bool OutputFile::write_records(std::string_view text) {
  constexpr int kPatienceMs = 1000;
  while (!text.empty()) {
    if (has_given_up_) throw ClosedPipe();
    pollfd wanted{file_.get(), POLLOUT, 0};
    const bool is_stopping = stop_.stop_requested();
    if (::poll(&wanted, 1, kPatienceMs) == 0) {
      has_given_up_ = is_stopping;
      continue;
    }
    std::size_t end = text.substr(0, PIPE_BUF).rfind(record_end_);
    if (end == std::string_view::npos) end = text.find(record_end_);
    const std::size_t size = end == std::string_view::npos ? text.size() : end + record_end_.size();
    if (!write_fully(file_.get(), text.substr(0, size))) return false;
    text.remove_prefix(size);
  }
  return true;
}

void OutputFile::commit() { move_to(target_); }

void OutputFile::commit_durably() {
  trim();
  if (::fsync(file_.get()) != 0) refuse("write");
  commit();
  // A failure is ignored: not every file system can sync a folder, and the file is complete anyway.
  ::fsync(Descriptor(::open(fs::path(target_).parent_path().c_str(), O_RDONLY | O_CLOEXEC)).get());
}

std::string OutputFile::commit_beside_older() {
  if (target_.empty() || !fs::exists(target_)) {
    commit();
    return name_;
  }
  std::string beside = name_ + ".partial";
  for (int number = 2; fs::exists(beside); ++number) {
    beside = fmt::format("{}.partial{}", name_, number);
  }
  move_to(beside);
  return beside;
}

const std::string& OutputFile::hidden_name() {
  if (!temporary_.empty()) return temporary_;
  const std::string name = unused_name_beside(target_);
  if (::linkat(AT_FDCWD, path_of(file_).c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) != 0) {
    refuse("create");
  }
  return temporary_ = name;
}

void OutputFile::move_to(const std::string& target) {
  if (is_empty_) write("");  // An empty compressed file still needs its header.
  trim();
  // linkat() cannot replace an existing file, so the file gets a hidden name and is then renamed.
  if (!target.empty()) hidden_name();
  // Network file systems report a full disk as late as this.
  if (::close(file_.release()) != 0) refuse("write");
  if (!target.empty() && ::rename(temporary_.c_str(), target.c_str()) != 0) refuse("create");
  temporary_.clear();
}

void OutputFile::refuse(std::string_view action) const {
  const int error = errno;
  const bool no_room = error == ENOSPC || error == EDQUOT || error == EFBIG;
  throw OutputError(name_, fmt::format("cannot {} it: {}; {}", action, system_message(error),
                                       no_room ? "make room, write elsewhere, or write less"
                                               : "check the path and its permissions"));
}

}  // namespace lode::internal
