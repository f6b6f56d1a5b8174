#pragma once

#include "core/io/readers/tables/columns.h"

namespace lode::internal {

bool is_weight_or_time(std::string_view cell);

// Finds the ends of the edges, and their label, by what the columns hold. It is for a table whose
// header does not name the ends. Throws InputError unless two or three columns are in question.
void guess_edge_columns(const Table& table, Columns& columns, Reading& reading);

}  // namespace lode::internal
