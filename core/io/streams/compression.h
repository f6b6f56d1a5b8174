#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "core/io/streams/byte_source.h"

namespace lode::internal {

enum class Compression { kNone, kGzip, kZstd, kXz, kBzip2 };

// Recognises the four kinds by their first bytes, and decompresses them. Any other data passes
// through unchanged.
std::unique_ptr<ByteSource> decompress(std::unique_ptr<ByteSource> source);

// Chooses the compression by the ending ".gz", ".zst", ".xz" or ".bz2", and removes that ending
// from `path`.
Compression take_compression_suffix(std::string_view& path);

// Compresses one piece after another, and keeps its tables and its buffer between them.
class Compressor {
 public:
  class Codec;

  explicit Compressor(Compression compression);
  ~Compressor();

  // Returns a complete member, frame or stream, which is valid until the next call, or without
  // compression `data` itself. All formats read a sequence of those as one stream, so a file can
  // be compressed piece by piece.
  std::string_view compress(std::string_view data);

 private:
  Compression compression_;
  std::unique_ptr<Codec> codec_;  // It is made at the first use.
};

}  // namespace lode::internal
