#include "core/io/streams/folder.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "core/base/error.h"
#include "core/base/sorting.h"
#include "core/io/streams/archive_source.h"
#include "core/io/streams/compression.h"

namespace lode::internal {
namespace {

namespace fs = std::filesystem;

std::string plain_path(const std::string& name) { return fs::path(name).lexically_normal(); }

bool is_hidden(const fs::path& file) {
  return std::ranges::any_of(file, [](const fs::path& part) {
    return part.native().starts_with('.') || part == "__MACOSX";
  });
}

void list_directory(const fs::path& root, const fs::path& within, int depth,
                    std::vector<std::string>& files) {
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(root / within, ignored)) {
    const fs::path file = within / entry.path().filename();
    if (is_hidden(file)) continue;
    if (!entry.is_directory(ignored)) {
      files.push_back(file);
    } else if (depth > 0) {
      list_directory(root, file, depth - 1, files);
    }
  }
}

std::string read_whole(ByteSource& source) {
  constexpr std::size_t kBytesAtOnce = 1 << 20;
  std::string bytes;
  for (std::size_t count = kBytesAtOnce; count == kBytesAtOnce;) {
    const std::size_t start = bytes.size();
    bytes.resize(start + kBytesAtOnce);
    count = source.read(std::span(bytes).subspan(start));
    bytes.resize(start + count);
  }
  return bytes;
}

// An archive that can be read from its start any number of times.
struct StoredArchive {
  std::string path;
  std::string name;
  ArchiveLibrary::Kind kind;
  std::stop_token stop;
  std::string held;  // The archive itself, if it came from a pipe.
  std::uint64_t packed_bytes = 0;

  std::unique_ptr<ArchiveSource> open(const std::string& shown_name) const {
    return std::make_unique<ArchiveSource>(
        shown_name, held.empty() ? decompress(open_file(path, stop)) : open_memory(name, held),
        kind, packed_bytes);
  }
};

std::vector<std::string> list_archive(const StoredArchive& archive) {
  constexpr std::size_t kMostMembers = 100'000;
  const std::unique_ptr<ArchiveSource> source = archive.open(archive.name);
  std::vector<std::string> files;
  std::uint64_t bytes = 0;
  for (std::size_t members = 1; const auto member = source->next_member(); ++members) {
    check_expansion(archive.name, archive.packed_bytes, member->size);
    check_expansion(archive.name, archive.packed_bytes, bytes += member->size);
    if (members > kMostMembers) {
      throw InputError(archive.name, fmt::format("it holds over {} files, which is the limit; "
                                                 "unpack it, and give one of them",
                                                 kMostMembers));
    }
    if (!is_hidden(plain_path(member->name))) files.push_back(plain_path(member->name));
  }
  std::ranges::sort(files);
  if (const auto twice = std::ranges::adjacent_find(files); twice != files.end()) {
    throw InputError(archive.name, fmt::format("it holds two files named {}; unpack the right one",
                                               quoted_excerpt(*twice)));
  }
  return files;
}

}  // namespace

Folder open_directory(const std::string& path, const std::stop_token& stop) {
  Folder folder{{},
                [=](const std::string& file) { return open_file(fs::path(path) / file, stop); }};
  list_directory(path, "", 2, folder.files);
  sort_uniquely(folder.files);
  return folder;
}

Folder open_archive(const std::string& path, std::unique_ptr<ByteSource> start,
                    const std::stop_token& stop) {
  const auto archive = std::make_shared<StoredArchive>(StoredArchive{
      path, start->name(), archive_kind_of(*start).value_or(ArchiveLibrary::Kind::kTar), stop});
  std::error_code ignored;
  if (path == "-" || !fs::is_regular_file(path, ignored)) archive->held = read_whole(*start);
  archive->packed_bytes = archive->held.empty() ? fs::file_size(path) : archive->held.size();
  const auto open = [archive](const std::string& file) -> std::unique_ptr<ByteSource> {
    std::unique_ptr<ArchiveSource> source = archive->open(archive->name + "/" + file);
    while (const auto member = source->next_member()) {
      if (plain_path(member->name) == file) return source;
    }
    throw InputError(archive->name, "it has changed while it was read; read it again");
  };
  return {list_archive(*archive), open, true};
}

}  // namespace lode::internal
