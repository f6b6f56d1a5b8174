#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "core/io/streams/byte_source.h"

namespace lode::internal {

enum class Compression { kNone, kGzip, kZstd };

// Tells gzip and zstd by their content. Other data passes through, and other archives are refused.
std::unique_ptr<ByteSource> decompress(std::unique_ptr<ByteSource> source);

// By the ending ".gz" or ".zst", which is then taken off `path`.
Compression take_compression_suffix(std::string_view& path);

// A whole gzip member or zstd frame. Both formats read a sequence of them as one stream.
std::string compress(std::string_view data, Compression compression);

}  // namespace lode::internal
