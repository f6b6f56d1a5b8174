#pragma once

#include "core/io/readers/input_options.h"
#include "core/io/streams/text_source.h"

namespace lode::internal {

// By the start of the text, which is not consumed. Throws InputError for a format that is known
// but cannot be read.
GraphFormat detect_format(TextSource& source, const InputOptions& options);

}  // namespace lode::internal
