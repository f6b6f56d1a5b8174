#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "core/io/streams/archive_library.h"
#include "core/io/streams/byte_source.h"

namespace lode::internal {

// Recognises a zip or tar archive by its first bytes.
std::optional<ArchiveLibrary::Kind> archive_kind_of(ByteSource& source);

// Throws InputError if an archive of `packed` bytes may not expand to so many.
void check_expansion(const std::string& name, std::uint64_t packed, std::uint64_t expanded);

// The bytes of an archive's members, one member after another, or those of an xz or bzip2 stream.
class ArchiveSource : public ByteSource {
 public:
  // `packed_bytes` is the size of the file on disk. With 0, the bytes read so far stand in for it.
  ArchiveSource(std::string name, std::unique_ptr<ByteSource> source, ArchiveLibrary::Kind kind,
                std::uint64_t packed_bytes);
  ~ArchiveSource() override;

  // It may be called only before the first read.
  std::optional<ArchiveLibrary::Member> next_member();

 protected:
  std::size_t read_some(std::span<char> buffer) override;

 private:
  class Input;

  template <class Call>
  auto with_input_errors(const Call& call);

  ArchiveLibrary::Kind kind_;
  std::uint64_t packed_bytes_;
  std::uint64_t expanded_bytes_ = 0;
  bool has_member_ = false;
  std::unique_ptr<Input> input_;
  std::unique_ptr<ArchiveLibrary::Reader> reader_;
};

}  // namespace lode::internal
