#pragma once

#include "core/io/readers/tables/columns.h"

namespace lode::internal {

// These judge by spelling alone, so they need no RDKit.
bool looks_like_smiles_table(std::string_view text, const InputOptions& options);

struct SmilesTable {
  Table table;
  Columns columns;
  bool name_takes_rest = false;  // As in a .smi file, whose names may hold blanks.
};

// Works out what the columns mean, and notes it. Refuses a table that leaves it open.
SmilesTable survey_smiles_table(std::string_view text, Reading& reading);

}  // namespace lode::internal
