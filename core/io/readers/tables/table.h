#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <set>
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
  std::uint64_t first_data_line = 0;
  bool is_sample_whole = false;
  double fitting_share = 0;  // Of the sample's rows, those that had the table's width.
  // The header has one name too few. R leaves out the first, that of its row names.
  bool is_header_short = false;
  bool is_header_quoted = false;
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
  // A column's different non-empty cells in the sample.
  std::set<std::string_view> values_of(std::size_t column) const;
  // Whether the column numbers the sample's rows.
  bool counts_rows(std::size_t column) const;
  // Puts an empty name before those of a short header.
  void add_row_names() { std::rotate(header.begin(), header.end() - 1, header.end()); }

  // Names a column in a message: by its header, such as 'Source', or else as "column 1".
  std::string name_of(std::size_t column) const;
  // The note that tells the user how the table was read. `roles` says what the columns were taken
  // for.
  std::string describe(std::string_view roles) const;

 private:
  bool fits_as_data(const RowSplitter& row) const;
};

// Detects the separator and the header, unless `options` gives them. `is_header` recognises a
// header by its column names. One with other names is detected only if it stands above numbers, or
// leaves a column of row names unnamed. For `keeps_extensions`, see RowSplitter.
Table survey_table(std::string_view text, const InputOptions& options,
                   const std::function<bool(const Cells&)>& is_header,
                   bool keeps_extensions = false);

}  // namespace lode::internal
