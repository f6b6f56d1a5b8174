#pragma once

#include <string_view>

#include "core/io/readers/reading.h"

namespace lode::internal {

// Tells a file's format by `text`, its first lines. It warns if another is as likely, sets
// Reading::is_format_certain, and throws InputError for a format that lode knows and does not read.
GraphFormat detect_format(std::string_view text, Reading& reading);

}  // namespace lode::internal
