#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "core/io/streams/byte_source.h"

namespace lode::internal {

enum class Compression { kNone, kGzip, kZstd };

// Recognises gzip and zstd by their first bytes, and decompresses them. Other kinds of archive are
// refused, and any other data passes through unchanged.
std::unique_ptr<ByteSource> decompress(std::unique_ptr<ByteSource> source);

// Chooses the compression by the ending ".gz" or ".zst", and removes that ending from `path`.
Compression take_compression_suffix(std::string_view& path);

// Returns a complete gzip member or zstd frame. Both formats read a sequence of those as one
// stream, so a file can be compressed piece by piece.
std::string compress(std::string_view data, Compression compression);

}  // namespace lode::internal
