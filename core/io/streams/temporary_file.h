#pragma once

#include <unistd.h>

#include <cstdlib>
#include <string>

#include "core/io/streams/descriptor.h"

namespace lode::internal {

inline std::string temporary_folder() {
  const char* const folder = secure_getenv("TMPDIR");
  return folder != nullptr && *folder != '\0' ? folder : "/tmp";
}

// Opens a nameless file in temporary_folder(). On failure the result is not valid, with errno set.
inline Descriptor open_temporary_file() {
  std::string name = temporary_folder() + "/lode-XXXXXX";
  Descriptor file(::mkstemp(name.data()));
  if (file.valid()) ::unlink(name.c_str());
  return file;
}

}  // namespace lode::internal
