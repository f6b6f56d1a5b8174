#pragma once

#include <functional>
#include <memory>
#include <stop_token>
#include <string>
#include <vector>

#include "core/io/streams/byte_source.h"

namespace lode::internal {

// The files of a folder or of an archive, several of which may be open at once.
struct Folder {
  // Sorted paths within the folder. Hidden files are left out.
  std::vector<std::string> files;
  std::function<std::unique_ptr<ByteSource>(const std::string& file)> open;
  bool is_archive = false;
};

// It looks two folders deep, where archives and PyTorch Geometric put the files.
Folder open_directory(const std::string& path, const std::stop_token& stop);

// `start` is the decompressed file at `path`, not yet read, which archive_kind_of() recognises.
// Nothing is unpacked to disk. An archive from a pipe is held in memory.
Folder open_archive(const std::string& path, std::unique_ptr<ByteSource> start,
                    const std::stop_token& stop);

}  // namespace lode::internal
