#pragma once

#include "core/io/readers/input_options.h"
#include "core/io/streams/text_source.h"

namespace lode::internal {

// Tells the format from the start of the text, without consuming it. Throws InputError for a format
// that lode recognises but cannot read.
GraphFormat detect_format(TextSource& source, const InputOptions& options);

}  // namespace lode::internal
