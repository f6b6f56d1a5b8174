#pragma once

#include <optional>
#include <string>

#include "core/io/readers/reading.h"
#include "core/io/streams/folder.h"

namespace lode::internal {

struct FolderContent {
  // TUDataset or OGB. Otherwise the graphs are in one file, of any format.
  std::optional<GraphFormat> format;
  std::string path;  // That file, or the common start of the format's files.
};

// Finds the graphs among the files of a folder or an archive. Throws InputError if it cannot tell.
FolderContent survey_folder(const Folder& folder, Reading& reading);

// The format of the folder, if the file at `path` is the edge file of a TUDataset or of OGB.
std::optional<GraphFormat> format_of_folder_around(const std::string& path);

}  // namespace lode::internal
