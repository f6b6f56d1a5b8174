#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace lode::internal {

// What lode asks of libarchive. Any thread may call it.
class ArchiveLibrary {
 public:
  enum class Kind { kXz, kBzip2, kZip, kTar };

  // The bytes of an archive. What these functions throw comes out of the Reader's.
  class Input {
   public:
    virtual ~Input() = default;
    // Returns 0 only at the end.
    virtual std::size_t read(std::span<char> buffer) = 0;
    // 0 if the input cannot seek.
    virtual std::uint64_t size() const = 0;
    virtual std::uint64_t position() const = 0;
    virtual void seek(std::uint64_t position) = 0;
  };

  struct Member {
    std::string name;
    std::uint64_t size;  // As announced, or 0.
  };

  // Both functions throw std::invalid_argument, with the cause, for damaged data.
  class Reader {
   public:
    virtual ~Reader() = default;
    // Moves to the next regular file. An xz or bzip2 stream has one.
    virtual std::optional<Member> next() = 0;
    // Returns 0 only at the member's end.
    virtual std::size_t read(std::span<char> buffer) = 0;
  };

  // Loads the module. Throws std::runtime_error in a build without libarchive.
  static const ArchiveLibrary& get();

  virtual ~ArchiveLibrary() = default;
  // `input` must outlive the result.
  virtual std::unique_ptr<Reader> open(Kind kind, Input& input) const = 0;
  // Gives one whole xz or bzip2 stream.
  virtual std::string compress(Kind kind, std::string_view data) const = 0;
};

// The entry of the module "archive".
extern "C" const ArchiveLibrary* lode_archive_library();

}  // namespace lode::internal
