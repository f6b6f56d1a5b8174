#include "core/cluster/load/text_piece.h"

#include <filesystem>

#include "core/base/error.h"
#include "core/cluster/agreement.h"
#include "core/cluster/load/loading.h"
#include "core/io/streams/archive_source.h"
#include "core/io/streams/compression.h"

namespace lode::internal {
namespace {

// 0 unless it is a regular file of text that needs no decoding.
std::uint64_t size_of_plain_text(const std::string& path, const std::stop_token& stop) try {
  std::error_code ignored;
  if (path == "-" || !std::filesystem::is_regular_file(path, ignored)) return 0;
  constexpr std::size_t kStartBytes = 128;
  const std::unique_ptr<ByteSource> file = decompress(open_file(path, stop));
  if (file->file_size() == 0 || archive_kind_of(*file)) return 0;
  return announced_encoding_of(file->peek(kStartBytes)).empty() ? file->file_size() : 0;
} catch (const InputError&) {
  return 0;
}

// Empty if the start of the file is not plain UTF-8.
std::string sample_of(const std::string& path, std::string_view start) try {
  TextSource source(open_memory(path, start), "");
  const std::string_view sample = source.peek();
  return source.warnings().empty() ? std::string(sample) : "";
} catch (const InputError&) {
  return "";
}

}  // namespace

std::optional<TextPiece> TextPiece::read(const std::string& path, Cluster& cluster,
                                         const Parallel& parallel) {
  const std::uint64_t size =
      cluster.sum({cluster.is_root() ? size_of_plain_text(path, parallel.stop) : 0})[0];
  if (size == 0) return std::nullopt;
  const std::uint64_t share = size / cluster.size() + 1;
  const std::uint64_t begin = std::min(size, share * cluster.rank());
  TextPiece piece;
  piece.path_ = path;
  constexpr std::size_t kRoomForNextLines = 1 << 16;
  piece.bytes_.reserve(share + kRoomForNextLines);
  piece.bytes_.resize(std::min(share, size - begin));
  share_input_error(cluster, [&] {
    constexpr std::size_t kBytesAtOnce = 1 << 20;
    const std::unique_ptr<ByteSource> file = open_file(path, parallel.stop);
    parallel.for_ranges(piece.bytes_.size(), kBytesAtOnce, [&](std::size_t from, std::size_t to) {
      if (file->read_at(begin + from, {&piece.bytes_[from], to - from}) == to - from) return;
      throw InputError(path, "it has become shorter while it was read; read it again");
    });
  });

  constexpr std::uint64_t kStartBytes = 2 * kSampleBytes;
  std::string start;
  for (const Bytes& part : cluster.all_gather(
           Bytes(piece.text().substr(0, kStartBytes - std::min(kStartBytes, begin))))) {
    start += part;
  }
  if (start.size() < size) start.resize(start.rfind('\n') + 1);
  piece.sample_ = sample_of(path, start);

  const std::size_t line_end = piece.text().find('\n');
  piece.start_at(line_end == std::string::npos ? line_end : line_end + 1, cluster);
  if (on_any_rank(piece.sample_.empty() || has_lone_return(piece.text()), cluster)) {
    return std::nullopt;
  }
  return piece;
}

void TextPiece::start_at(std::size_t position, Cluster& cluster) {
  position = cluster.is_root() ? 0 : std::min(position, text().size());
  const bool keeps_any = cluster.is_root() || position < text().size();
  const std::vector<Bytes> keepers = cluster.all_gather(keeps_any ? "y" : "");
  std::vector<Bytes> messages(cluster.size());
  if (position > 0) {
    unsigned earlier = cluster.rank() - 1;
    while (keepers[earlier].empty()) --earlier;
    messages[earlier] = text().substr(0, position);
    start_ += position;
  }
  for (const Bytes& more : cluster.exchange(std::move(messages))) {
    bytes_.insert(bytes_.end(), more.begin(), more.end());
  }
  first_line_ = 1 + prefix_sum(count_lines(text()), cluster).before;
}

TextSource TextPiece::open() const {
  TextSource source(open_memory(path_, text()), "");
  source.take_as_piece(first_line_, sample_);
  return source;
}

}  // namespace lode::internal
