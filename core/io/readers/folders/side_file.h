#pragma once

#include <optional>
#include <string>

#include "core/io/readers/reading.h"
#include "core/io/streams/folder.h"
#include "core/io/streams/line_reader.h"

namespace lode::internal {

// One of a folder's files that are read side by side, with a line for each vertex, edge or graph.
// It may be compressed, or absent.
class SideFile {
 public:
  SideFile(const Folder& folder, const std::string& file, Reading& reading);

  bool exists() const { return lines_.has_value(); }
  // Throws InputError if the file is absent.
  LineReader& lines();
  // `owner` is what a line stands for, such as "vertex". The text is valid until the next call.
  std::string_view next_line(std::string_view owner);
  // Throws InputError if lines are left.
  void finish(std::string_view owner);

 private:
  std::string file_;
  Reading& reading_;
  std::optional<TextSource> source_;
  std::optional<LineReader> lines_;
};

}  // namespace lode::internal
