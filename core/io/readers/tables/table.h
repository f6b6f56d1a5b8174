#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/io/readers/reading.h"
#include "core/io/readers/tables/rows.h"

namespace lode::internal {

using Cells = std::vector<std::string>;

// The layout of a table, as its first rows show it.
struct Table {
  char separator = kAnyBlanks;
  std::size_t width = 0;
  Cells header;  // Empty if there is none.
  std::uint64_t header_line = 0;
  // The first line that was skipped above the header, such as a title.
  std::uint64_t title_line = 0;
  std::vector<Cells> sample;  // Rows of data, each `width` wide.
  // Whether a row that starts with '#' or '%' may be data rather than a comment. Where vertices are
  // named by words, "#ai #ml" may be an edge.
  bool marks_may_be_data = false;

  // False for the header and what is above it, and for comments.
  bool is_data(const RowSplitter& row) const {
    return row.line() > header_line &&
           (!row.is_marked() || (marks_may_be_data && fits_as_data(row)));
  }
  // Says what is wrong with a row of data. Returns an empty text if the row is valid.
  std::string fault_of(const RowSplitter& row) const;

  // The fraction of a column's non-empty cells in the sample that pass a test, or 0 if there are
  // none.
  double share_of(std::size_t column, bool (*test)(std::string_view)) const;
  // Names a column in a message: by its header, such as 'Source', or else as "column 1".
  std::string name_of(std::size_t column) const;
  // The note that tells the user how the table was read. `roles` says what the columns were taken
  // for.
  std::string describe(std::string_view roles) const;

 private:
  bool fits_as_data(const RowSplitter& row) const;
};

// Detects the separator and the header, unless `options` gives them. `is_header` recognises a
// header by its column names. One with other names is detected only if it stands above numbers.
Table survey_table(std::string_view text, const InputOptions& options,
                   const std::function<bool(const Cells&)>& is_header);

}  // namespace lode::internal
