#include "core/io/readers/rereading.h"

#include <filesystem>

#include "core/io/streams/archive_source.h"
#include "core/io/streams/byte_source.h"
#include "core/io/streams/compression.h"
#include "core/io/streams/folder.h"

namespace lode::internal {
namespace {

class EdgeTap : public GraphListener {
 public:
  explicit EdgeTap(const EdgeVisitor& visit) : visit_(visit) {}

  void add_edge(const Edge& edge, std::uint64_t first_vertex) override {
    const auto first = static_cast<VertexId>(first_vertex);
    if (!edge.is_loop()) visit_(first + edge.from, first + edge.to);
  }

 private:
  const EdgeVisitor& visit_;
};

}  // namespace

std::optional<std::uint64_t> estimate_text_bytes(const std::string& path) {
  namespace fs = std::filesystem;
  constexpr std::uint64_t kUsualCompression = 8;
  std::error_code ignored;
  if (path == "-" || fs::is_other(path, ignored)) return std::nullopt;
  if (fs::is_directory(path, ignored)) {
    std::uint64_t bytes = 0;
    for (const std::string& file : open_directory(path, {}).files) {
      const std::uint64_t size = fs::file_size(fs::path(path) / file, ignored);
      std::string_view plain = file;
      if (!ignored) {
        bytes +=
            size * (take_compression_suffix(plain) == Compression::kNone ? 1 : kUsualCompression);
      }
    }
    return bytes;
  }
  std::unique_ptr<ByteSource> file = open_file(path, {});
  const ByteSource* const plain = file.get();
  file = decompress(std::move(file));
  const bool is_plain = file.get() == plain && archive_kind_of(*file) != ArchiveLibrary::Kind::kZip;
  return fs::file_size(path) * (is_plain ? 1 : kUsualCompression);
}

EdgeStream edges_in_file(const std::string& path, InputOptions options, const Parallel& parallel) {
  return [path, options = std::move(options), parallel](const EdgeVisitor& visit) mutable {
    EdgeTap tap(visit);
    options.graph.listener = &tap;
    load_graphs(path, options, parallel);
  };
}

}  // namespace lode::internal
