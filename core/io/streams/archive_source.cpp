#include "core/io/streams/archive_source.h"

#include <fmt/format.h>

#include <array>

#include "core/base/error.h"
#include "runtime/system/module.h"

namespace lode::internal {

const ArchiveLibrary& ArchiveLibrary::get() {
  static const ArchiveLibrary& library = *module_function<decltype(lode_archive_library)>(
      "archive", "lode_archive_library", "libarchive")();
  return library;
}

std::optional<ArchiveLibrary::Kind> archive_kind_of(ByteSource& source) {
  using namespace std::string_view_literals;
  constexpr std::size_t kTarMagicAt = 257;
  const std::string_view start = source.peek(kTarMagicAt + 8);
  if (start.starts_with("PK\x03\x04") || start.starts_with("PK\x05\x06")) {
    return ArchiveLibrary::Kind::kZip;
  }
  const std::string_view magic = start.substr(std::min(start.size(), kTarMagicAt));
  if (magic.starts_with("ustar\0"sv) || magic == "ustar  \0"sv) return ArchiveLibrary::Kind::kTar;
  return std::nullopt;
}

void check_expansion(const std::string& name, std::uint64_t packed, std::uint64_t expanded) {
  constexpr std::uint64_t kMostRatio = 1000;
  constexpr std::uint64_t kFreeMebibytes = 64;
  if (expanded <= (kFreeMebibytes << 20) + kMostRatio * packed) return;
  throw InputError(name,
                   fmt::format("it expands to over {} MiB and {} times its size, which is the "
                               "limit; if you trust it, unpack it first",
                               kFreeMebibytes, kMostRatio));
}

class ArchiveSource::Input : public ArchiveLibrary::Input {
 public:
  explicit Input(std::unique_ptr<ByteSource> source) : source_(std::move(source)) {}

  std::size_t read(std::span<char> buffer) override {
    const std::size_t count =
        size() > 0 ? source_->read_at(position_, buffer) : source_->read(buffer);
    position_ += count;
    return count;
  }
  std::uint64_t size() const override { return source_->file_size(); }
  std::uint64_t position() const override { return position_; }
  void seek(std::uint64_t position) override { position_ = position; }

 private:
  std::unique_ptr<ByteSource> source_;
  std::uint64_t position_ = 0;
};

template <class Call>
auto ArchiveSource::with_input_errors(const Call& call) try {
  return call();
} catch (const std::invalid_argument& damage) {
  constexpr std::array kNames{"xz", "bzip2", "zip", "tar"};
  throw InputError(name(), fmt::format("the {} data cannot be read ({}); copy or download it again",
                                       kNames[static_cast<std::size_t>(kind_)], damage.what()));
}

ArchiveSource::ArchiveSource(std::string name, std::unique_ptr<ByteSource> source,
                             ArchiveLibrary::Kind kind, std::uint64_t packed_bytes)
    : ByteSource(std::move(name)),
      kind_(kind),
      packed_bytes_(packed_bytes),
      input_(std::make_unique<Input>(std::move(source))),
      reader_(with_input_errors([&] { return ArchiveLibrary::get().open(kind, *input_); })) {}

ArchiveSource::~ArchiveSource() = default;

std::optional<ArchiveLibrary::Member> ArchiveSource::next_member() {
  auto member = with_input_errors([&] { return reader_->next(); });
  has_member_ = member.has_value();
  return member;
}

std::size_t ArchiveSource::read_some(std::span<char> buffer) {
  if (!has_member_) return 0;
  const std::size_t count = with_input_errors([&] { return reader_->read(buffer); });
  check_expansion(name(), packed_bytes_ != 0 ? packed_bytes_ : input_->position(),
                  expanded_bytes_ += count);
  return count;
}

}  // namespace lode::internal
