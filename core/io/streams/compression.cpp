#include "core/io/streams/compression.h"

#define ZLIB_CONST
#include <fmt/core.h>
#include <zlib.h>
#include <zstd.h>

#include "core/base/error.h"
#include "core/base/raw_vector.h"
#include "core/io/fields.h"
#include "core/io/streams/archive_source.h"

namespace lode::internal {

class Compressor::Codec {
 public:
  virtual ~Codec() = default;
  virtual std::string_view compress(std::string_view data) = 0;

 protected:
  std::span<char> room(std::size_t bytes) {
    if (buffer_.size() < bytes) buffer_ = RawVector<char>(bytes);
    return buffer_;
  }

 private:
  RawVector<char> buffer_;
};

namespace {

using namespace std::string_view_literals;

constexpr std::size_t kInputBlock = 1 << 16;
constexpr int kGzipWindow = MAX_WBITS + 16;  // zlib's way to ask for a gzip header.

// Feeds a decompressor, and tells a stream that ends from one that is cut off.
class Decompressor : public ByteSource {
 public:
  Decompressor(std::unique_ptr<ByteSource> source, std::string_view format)
      : ByteSource(source->name()), source_(std::move(source)), format_(format) {}

 protected:
  struct Step {
    std::size_t consumed;
    std::size_t produced;
    bool frame_ended;
  };

  virtual Step step(std::string_view input, std::span<char> output) = 0;

  [[noreturn]] void refuse(std::string_view cause) const {
    throw InputError(name(), fmt::format("the {} data is damaged ({}); copy or download it again",
                                         format_, cause));
  }

  std::size_t read_some(std::span<char> buffer) override {
    for (;;) {
      if (input_.empty()) input_ = source_->peek(kInputBlock);
      if (input_.empty() && between_frames_) return 0;
      // Tapes and some servers pad a file with zeros, with which no frame starts.
      if (between_frames_ && input_[0] == '\0') {
        const std::size_t zeros = std::min(input_.find_first_not_of('\0'), input_.size());
        source_->skip(zeros);
        input_.remove_prefix(zeros);
        continue;
      }
      const Step done = step(input_, buffer);
      source_->skip(done.consumed);
      input_.remove_prefix(done.consumed);
      between_frames_ = done.frame_ended;
      if (done.produced > 0) return done.produced;
      if (done.consumed == 0 && !done.frame_ended) refuse("it is truncated");
    }
  }

 private:
  std::unique_ptr<ByteSource> source_;
  std::string_view format_;
  std::string_view input_;
  bool between_frames_ = false;
};

class GzipSource : public Decompressor {
 public:
  explicit GzipSource(std::unique_ptr<ByteSource> source)
      : Decompressor(std::move(source), "gzip") {
    if (inflateInit2(&stream_, kGzipWindow) != Z_OK) throw std::bad_alloc();
  }
  GzipSource(const GzipSource&) = delete;
  GzipSource& operator=(const GzipSource&) = delete;
  ~GzipSource() override { inflateEnd(&stream_); }

 protected:
  Step step(std::string_view input, std::span<char> output) override {
    stream_.next_in = reinterpret_cast<const Bytef*>(input.data());
    stream_.avail_in = static_cast<uInt>(input.size());
    stream_.next_out = reinterpret_cast<Bytef*>(output.data());
    stream_.avail_out = static_cast<uInt>(output.size());
    const int status = inflate(&stream_, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR) {
      refuse(stream_.msg != nullptr ? stream_.msg : zError(status));
    }
    const Step done{input.size() - stream_.avail_in, output.size() - stream_.avail_out,
                    status == Z_STREAM_END};
    if (done.frame_ended) inflateReset(&stream_);
    return done;
  }

 private:
  z_stream stream_{};
};

class ZstdSource : public Decompressor {
 public:
  explicit ZstdSource(std::unique_ptr<ByteSource> source)
      : Decompressor(std::move(source), "zstd") {
    if (!context_) throw std::bad_alloc();
    // Files made with zstd's long mode need a larger window than the default allows.
    ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax,
                           ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  }

 protected:
  Step step(std::string_view input, std::span<char> output) override {
    ZSTD_inBuffer in{input.data(), input.size(), 0};
    ZSTD_outBuffer out{output.data(), output.size(), 0};
    const std::size_t status = ZSTD_decompressStream(context_.get(), &out, &in);
    if (ZSTD_isError(status) != 0) refuse(ZSTD_getErrorName(status));
    return {in.pos, out.pos, status == 0};
  }

 private:
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
};

class GzipCodec : public Compressor::Codec {
 public:
  GzipCodec() {
    constexpr int kDefaultMemoryLevel = 8;
    if (deflateInit2(&stream_, Z_BEST_SPEED, Z_DEFLATED, kGzipWindow, kDefaultMemoryLevel,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  GzipCodec(const GzipCodec&) = delete;
  GzipCodec& operator=(const GzipCodec&) = delete;
  ~GzipCodec() override { deflateEnd(&stream_); }

  std::string_view compress(std::string_view data) override {
    deflateReset(&stream_);
    const std::span<char> result = room(deflateBound(&stream_, data.size()));
    stream_.next_in = reinterpret_cast<const Bytef*>(data.data());
    stream_.avail_in = static_cast<uInt>(data.size());
    stream_.next_out = reinterpret_cast<Bytef*>(result.data());
    stream_.avail_out = static_cast<uInt>(result.size());
    if (deflate(&stream_, Z_FINISH) != Z_STREAM_END || stream_.total_in != data.size()) {
      throw OutputError("gzip could not compress the output; write it plain or as .zst");
    }
    return {result.data(), stream_.total_out};
  }

 private:
  z_stream stream_{};
};

class ZstdCodec : public Compressor::Codec {
 public:
  ZstdCodec() {
    if (!context_) throw std::bad_alloc();
  }

  std::string_view compress(std::string_view data) override {
    const std::span<char> result = room(ZSTD_compressBound(data.size()));
    const std::size_t size = ZSTD_compressCCtx(context_.get(), result.data(), result.size(),
                                               data.data(), data.size(), 1);
    if (ZSTD_isError(size) != 0) throw std::bad_alloc();
    return {result.data(), size};
  }

 private:
  std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context_{ZSTD_createCCtx(), ZSTD_freeCCtx};
};

class ArchiveCodec : public Compressor::Codec {
 public:
  explicit ArchiveCodec(ArchiveLibrary::Kind kind) : kind_(kind) {}

  std::string_view compress(std::string_view data) override {
    return result_ = ArchiveLibrary::get().compress(kind_, data);
  }

 private:
  ArchiveLibrary::Kind kind_;
  std::string result_;
};

std::unique_ptr<Compressor::Codec> make_codec(Compression compression) {
  if (compression == Compression::kGzip) return std::make_unique<GzipCodec>();
  if (compression == Compression::kZstd) return std::make_unique<ZstdCodec>();
  return std::make_unique<ArchiveCodec>(
      compression == Compression::kXz ? ArchiveLibrary::Kind::kXz : ArchiveLibrary::Kind::kBzip2);
}

// "BZh", a level, and the mark of a block or of the end.
bool starts_as_bzip2(std::string_view start) {
  return start.size() > 4 && start.starts_with("BZh") &&
         (start.substr(4) == "1AY&SY" || start.substr(4) == "\x17rE8P\x90");
}

}  // namespace

std::unique_ptr<ByteSource> decompress(std::unique_ptr<ByteSource> source) {
  const std::string_view start = source->peek(10);
  if (start.starts_with("\x1f\x8b")) return std::make_unique<GzipSource>(std::move(source));
  // The second form is a skippable frame, with which pzstd begins.
  if (start.starts_with("\x28\xb5\x2f\xfd") || start.starts_with("\x50\x2a\x4d\x18")) {
    return std::make_unique<ZstdSource>(std::move(source));
  }
  const bool is_xz = start.starts_with("\3757zXZ\0"sv);
  if (!is_xz && !starts_as_bzip2(start)) return source;
  const std::string name = source->name();
  const std::uint64_t size = source->file_size();
  auto stream = std::make_unique<ArchiveSource>(
      name, std::move(source), is_xz ? ArchiveLibrary::Kind::kXz : ArchiveLibrary::Kind::kBzip2,
      size);
  stream->next_member();
  return stream;
}

Compression take_compression_suffix(std::string_view& path) {
  for (const auto& [suffix, compression] :
       {std::pair(".gz"sv, Compression::kGzip), std::pair(".zst"sv, Compression::kZstd),
        std::pair(".xz"sv, Compression::kXz), std::pair(".bz2"sv, Compression::kBzip2)}) {
    if (!lower_case(path).ends_with(suffix)) continue;
    path.remove_suffix(suffix.size());
    return compression;
  }
  return Compression::kNone;
}

Compressor::Compressor(Compression compression) : compression_(compression) {}

Compressor::~Compressor() = default;

std::string_view Compressor::compress(std::string_view data) {
  if (compression_ == Compression::kNone) return data;
  if (!codec_) codec_ = make_codec(compression_);
  return codec_->compress(data);
}

}  // namespace lode::internal
