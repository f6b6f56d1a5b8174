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

Evidence adjacency_evidence(std::string_view text, const InputOptions& options);

// Whether a cell of the matrix stands for no edge.
inline bool is_zero_cell(std::string_view cell) {
  return cell.substr(0, cell.find_first_of("eE")).find_first_not_of("+-0.,") ==
         std::string_view::npos;
}

}  // namespace lode::internal
