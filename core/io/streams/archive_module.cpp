// The only code that includes libarchive. That library is slow to start, so it is a module.

#include <archive.h>
#include <archive_entry.h>

#include <array>
#include <exception>
#include <utility>

#include "core/io/streams/archive_library.h"

namespace lode::internal {
namespace {

using Kind = ArchiveLibrary::Kind;

std::string cause_in(archive* handle) {
  const char* const cause = archive_error_string(handle);
  return cause != nullptr ? cause : "it is truncated";
}

class LibarchiveReader : public ArchiveLibrary::Reader {
 public:
  LibarchiveReader(Kind kind, ArchiveLibrary::Input& input) : kind_(kind), input_(input) {
    archive* const handle = handle_.get();
    if (handle == nullptr) throw std::bad_alloc();
    // Only the one kind is enabled, so that no other parser ever sees the data.
    if (kind == Kind::kXz) archive_read_support_filter_xz(handle);
    if (kind == Kind::kBzip2) archive_read_support_filter_bzip2(handle);
    if (kind == Kind::kZip) archive_read_support_format_zip(handle);
    if (kind == Kind::kTar) archive_read_support_format_tar(handle);
    if (is_stream()) {
      archive_read_support_format_raw(handle);
      archive_read_support_format_empty(handle);
    }
    archive_read_set_read_callback(handle, on_read);
    if (input.size() > 0) archive_read_set_seek_callback(handle, on_seek);
    archive_read_set_callback_data(handle, this);
    check(archive_read_open1(handle) == ARCHIVE_OK);
    // A damaged header makes the filter stand aside, and the bytes would pass as they are.
    if (is_stream() && archive_filter_count(handle) < 2) {
      throw std::invalid_argument("its header is wrong");
    }
  }

  std::optional<ArchiveLibrary::Member> next() override {
    for (;;) {
      archive_entry* entry = nullptr;
      const int status = archive_read_next_header(handle_.get(), &entry);
      // It warns of a name that the locale cannot spell.
      check(status == ARCHIVE_OK || status == ARCHIVE_EOF || status == ARCHIVE_WARN);
      if (status == ARCHIVE_EOF) return std::nullopt;
      if (archive_entry_filetype(entry) != AE_IFREG) continue;
      const char* const name = archive_entry_pathname(entry);
      return {
          {name != nullptr ? name : "?", static_cast<std::uint64_t>(archive_entry_size(entry))}};
    }
  }

  std::size_t read(std::span<char> buffer) override {
    const la_ssize_t count = archive_read_data(handle_.get(), buffer.data(), buffer.size());
    check(count >= 0);
    return static_cast<std::size_t>(count);
  }

 private:
  bool is_stream() const { return kind_ == Kind::kXz || kind_ == Kind::kBzip2; }

  void check(bool has_succeeded) {
    if (failure_) std::rethrow_exception(failure_);
    if (!has_succeeded) throw std::invalid_argument(cause_in(handle_.get()));
  }

  // An exception may not pass through C code, so it is kept for check().
  static la_ssize_t on_read(archive* /*handle*/, void* data, const void** bytes) {
    auto& self = *static_cast<LibarchiveReader*>(data);
    try {
      *bytes = self.buffer_.data();
      return static_cast<la_ssize_t>(self.input_.read(self.buffer_));
    } catch (...) {
      self.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  static la_int64_t on_seek(archive* /*handle*/, void* data, la_int64_t offset, int whence) {
    ArchiveLibrary::Input& input = static_cast<LibarchiveReader*>(data)->input_;
    const std::uint64_t base = whence == SEEK_SET   ? 0
                               : whence == SEEK_CUR ? input.position()
                                                    : input.size();
    const std::uint64_t position = base + static_cast<std::uint64_t>(offset);
    if (position > input.size()) return ARCHIVE_FATAL;
    input.seek(position);
    return static_cast<la_int64_t>(position);
  }

  Kind kind_;
  ArchiveLibrary::Input& input_;
  std::array<char, 1 << 16> buffer_{};
  std::exception_ptr failure_;
  std::unique_ptr<archive, decltype(&archive_read_free)> handle_{archive_read_new(),
                                                                 archive_read_free};
};

class Libarchive : public ArchiveLibrary {
 public:
  std::unique_ptr<Reader> open(Kind kind, Input& input) const override {
    return std::make_unique<LibarchiveReader>(kind, input);
  }

  std::string compress(Kind kind, std::string_view data) const override {
    // Neither format grows its data by more than this.
    constexpr std::size_t kMostOverhead = 1024;
    std::string result(data.size() + data.size() / 64 + kMostOverhead, '\0');
    std::size_t used = 0;
    const std::unique_ptr<archive, decltype(&archive_write_free)> handle(archive_write_new(),
                                                                         archive_write_free);
    const std::unique_ptr<archive_entry, decltype(&archive_entry_free)> entry(archive_entry_new(),
                                                                              archive_entry_free);
    if (!handle || !entry) throw std::bad_alloc();
    const auto require = [&](bool has_succeeded) {
      if (!has_succeeded) throw std::runtime_error("cannot compress: " + cause_in(handle.get()));
    };
    require((kind == Kind::kXz ? archive_write_add_filter_xz
                               : archive_write_add_filter_bzip2)(handle.get()) == ARCHIVE_OK);
    archive_write_set_filter_option(handle.get(), nullptr, "compression-level", "1");
    archive_write_set_format_raw(handle.get());
    archive_write_set_bytes_per_block(handle.get(), 0);
    archive_entry_set_filetype(entry.get(), AE_IFREG);
    require(archive_write_open_memory(handle.get(), result.data(), result.size(), &used) ==
            ARCHIVE_OK);
    require(archive_write_header(handle.get(), entry.get()) == ARCHIVE_OK);
    require(data.empty() || archive_write_data(handle.get(), data.data(), data.size()) >= 0);
    require(archive_write_close(handle.get()) == ARCHIVE_OK);
    result.resize(used);
    return result;
  }
};

}  // namespace

const ArchiveLibrary* lode_archive_library() {
  static const Libarchive library;
  return &library;
}

}  // namespace lode::internal
