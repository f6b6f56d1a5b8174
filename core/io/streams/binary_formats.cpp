#include "core/io/streams/binary_formats.h"

#include <fmt/format.h>

#include <array>

#include "core/base/error.h"
#include "core/io/streams/archive_source.h"

namespace lode::internal {

void refuse_binary_format(ByteSource& source) {
  using namespace std::string_view_literals;
  struct BinaryFormat {
    std::string_view magic;
    std::string_view name;
    std::string_view remedy = "save the graphs as GraphML or as a CSV of edges";
  };
  static constexpr auto kFormats = std::to_array<BinaryFormat>({
      {"\xD0\xCF\x11\xE0", "an Excel workbook", "save the sheet as CSV"},
      {"7z\xBC\xAF", "a 7z archive", "unpack it"},
      {"Rar!\x1A", "a RAR archive", "unpack it"},
      {"\x04\x22\x4D\x18", "an LZ4 file", "unpack it"},
      {"\x1F\x9D", "a file of Unix compress", "unpack it"},
      {"PAR1\x15", "a Parquet table", "save it as CSV"},
      {"ARROW1\0"sv, "an Arrow table", "save it as CSV"},
      {"SQLite format 3", "an SQLite database", "export the edges as CSV"},
      {"\x89HDF", "an HDF5 file"},
      {"\x93NUMPY", "a NumPy array"},
      {"\x80\x02", "a Python pickle"},
      {"\x80\x03", "a Python pickle"},
      {"\x80\x04", "a Python pickle"},
      {"\x80\x05", "a Python pickle"},
      {"MATLAB 5.0 MAT", "a MATLAB file"},
      {"MATLAB 7.3 MAT", "a MATLAB file"},
      {"RDX2\n", "an R data file"},
      {"RDX3\n", "an R data file"},
      {"X\n\0\0"sv, "an R data file"},
      {"\xE2\x9B\xBE gt", "a graph-tool file"},
      {"%PDF-", "a PDF document", "check that it is the right file"},
      {"\x89PNG", "a PNG picture", "check that it is the right file"},
  });
  if (archive_kind_of(source)) {
    throw InputError(source.name(), "this is an archive, where a text should be; unpack it");
  }
  for (const auto& [magic, name, remedy] : kFormats) {
    if (source.peek(magic.size()) != magic) continue;
    throw InputError(source.name(),
                     fmt::format("this is {}, which lode does not read; {}", name, remedy));
  }
}

}  // namespace lode::internal
