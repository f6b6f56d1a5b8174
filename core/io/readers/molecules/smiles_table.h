#pragma once

#include "core/io/readers/tables/columns.h"

namespace lode::internal {

// These functions recognise SMILES by its characters alone, so they work without RDKit.
Evidence smiles_table_evidence(std::string_view text, const InputOptions& options);

struct SmilesTable {
  Table table;
  Columns columns;
  // Whether the name runs to the end of the line, as in a .smi file, where it may hold blanks.
  bool name_takes_rest = false;
};

// Works out what the columns mean, and tells the user in a note. Throws InputError if the table is
// ambiguous.
SmilesTable survey_smiles_table(std::string_view text, Reading& reading);

}  // namespace lode::internal
