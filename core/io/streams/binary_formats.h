#pragma once

#include "core/io/streams/byte_source.h"

namespace lode::internal {

// Throws an InputError that names the format, if the source starts like a well-known binary one.
void refuse_binary_format(ByteSource& source);

}  // namespace lode::internal
