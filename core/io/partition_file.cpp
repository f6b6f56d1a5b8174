#include "core/io/partition_file.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/io/fields.h"
#include "core/io/streams/block_writer.h"
#include "core/io/streams/line_reader.h"

namespace lode::internal {

Partition read_partition(TextSource& source) {
  LineReader lines(source);
  Partition partition;
  while (lines.next()) {
    const std::string_view text = trimmed(lines.text());
    if (text.empty() || text[0] == '%' || text[0] == '#') continue;
    const std::optional<std::uint64_t> part = whole_number(text);
    if (!part || *part >= kMostParts) {
      lines.refuse(
          fmt::format("{} is not a part; give each vertex a line with a number from 0 to {}",
                      quoted_excerpt(text), kMostParts - 1));
    }
    partition.push_back(static_cast<PartId>(*part));
  }
  return partition;
}

void write_partition(const Partition& partition, Output& output) {
  BlockWriter text(output);
  for (VertexId vertex = 0; vertex < partition.vertices(); ++vertex) {
    text << partition.part_of(vertex) << '\n';
  }
  text.finish();
}

}  // namespace lode::internal
