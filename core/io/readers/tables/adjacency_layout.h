#pragma once

#include "core/io/readers/tables/table.h"

namespace lode::internal {

// A table with a row and a column for each vertex.
struct AdjacencyLayout {
  Table table;  // Its sample starts with the names of the columns, if there are any.
  Cells column_names;
  bool has_row_names = false;

  std::size_t columns() const { return table.width - (has_row_names ? 1 : 0); }
};

AdjacencyLayout survey_adjacency(std::string_view text, InputOptions options);

// Gives "0" and "1" for the other ways to write them, such as R's "NA", pandas's "True" and NumPy's
// "1.000e+00". Any other cell stays as it is.
std::string_view plain_cell(std::string_view cell);

Evidence adjacency_evidence(std::string_view text, const InputOptions& options);

// Whether a cell of the matrix stands for no edge.
inline bool is_zero_cell(std::string_view cell) {
  return cell.substr(0, cell.find_first_of("eE")).find_first_not_of("+-0.,") ==
         std::string_view::npos;
}

}  // namespace lode::internal
