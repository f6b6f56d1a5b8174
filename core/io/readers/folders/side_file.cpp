#include "core/io/readers/folders/side_file.h"

#include <fmt/format.h>

#include <algorithm>

namespace lode::internal {

SideFile::SideFile(const Folder& folder, const std::string& file, Reading& reading)
    : file_(file), reading_(reading) {
  for (const char* const ending : {"", ".gz", ".zst", ".xz", ".bz2"}) {
    if (source_ || !std::ranges::binary_search(folder.files, file + ending)) continue;
    lines_.emplace(source_.emplace(folder.open(file + ending), reading.options.encoding));
  }
}

LineReader& SideFile::lines() {
  if (!lines_) {
    reading_.refuse(0, fmt::format("it needs the file {}; put that in the folder", file_));
  }
  return *lines_;
}

std::string_view SideFile::next_line(std::string_view owner) {
  if (!lines().next_filled()) {
    lines().refuse(
        fmt::format("the file ends before the last {}; give it one line for each", owner));
  }
  return lines().text();
}

void SideFile::finish(std::string_view owner) {
  if (!source_) return;
  if (lines().next_filled()) {
    lines().refuse(fmt::format(
        "this line comes after the last {}; give the file one line for each, and no header",
        owner));
  }
  reading_.take_warnings(*source_);
}

}  // namespace lode::internal
