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
  std::uint64_t title_line = 0;  // The first that was passed over above the header.
  std::vector<Cells> sample;     // Rows of data, each `width` wide.
  // Where names are words, "#ai #ml" may be an edge.
  bool marks_may_be_data = false;

  // False for the header and what is above it, and for comments.
  bool is_data(const RowSplitter& row) const {
    return row.line() > header_line &&
           (!row.is_marked() || (marks_may_be_data && fits_as_data(row)));
  }
  // What is wrong with a row of data, or nothing.
  std::string fault_of(const RowSplitter& row) const;

  // The share of a column's filled cells in the sample that pass a test, or 0.
  double share_of(std::size_t column, bool (*test)(std::string_view)) const;
  // For messages: 'Source', or "column 1".
  std::string name_of(std::size_t column) const;
  // The summary's line on the layout. `roles` says what the columns were taken for.
  std::string describe(std::string_view roles) const;

 private:
  bool fits_as_data(const RowSplitter& row) const;
};

// The separator and the header may be given in `options`. `is_header` knows one by its names;
// any other shows only where it stands above numbers.
Table survey_table(std::string_view text, const InputOptions& options,
                   const std::function<bool(const Cells&)>& is_header);

}  // namespace lode::internal
