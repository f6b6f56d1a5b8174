#pragma once

#include "core/io/readers/tables/columns.h"

namespace lode::internal {

struct EdgeTable {
  Table table;
  Columns columns;
};

// Works out what an edge list's columns mean, and notes it. Refuses a table that leaves it open.
EdgeTable survey_edge_table(std::string_view text, Reading& reading);

}  // namespace lode::internal
