#pragma once

#include "core/io/readers/tables/columns.h"

namespace lode::internal {

struct EdgeTable {
  Table table;
  Columns columns;
};

// Works out what an edge list's columns mean, and tells the user in a note. Throws InputError if
// the table is ambiguous.
EdgeTable survey_edge_table(std::string_view text, Reading& reading);

}  // namespace lode::internal
