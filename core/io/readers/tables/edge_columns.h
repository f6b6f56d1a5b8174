#pragma once

#include "core/io/readers/tables/columns.h"

namespace lode::internal {

struct EdgeTable {
  Table table;
  Columns columns;
  bool is_two_mode = false;
  bool has_optional_fields = false;  // A row may end after its two vertices.
  // The ends on the first row, if they are words that come nowhere else in the sample. Only the
  // whole file can tell whether that row is a header.
  std::vector<std::string> possible_header;
  // If it is not empty, the label's column holds dictionaries, and this is the label's key.
  std::string label_key;
};

Evidence edge_table_evidence(std::string_view text, const InputOptions& options);

// Works out what an edge list's columns mean, and tells the user in a note. Throws InputError if
// the table is too ambiguous for a guess.
EdgeTable survey_edge_table(std::string_view text, Reading& reading);

}  // namespace lode::internal
