// A .smi file, or any table with a column of SMILES.

#include <fmt/format.h>

#include "core/io/readers/molecules/molecules.h"
#include "core/io/readers/molecules/smiles_table.h"
#include "core/io/readers/readers.h"

namespace lode::internal {

void read_smiles(TextSource& source, Reading& reading) {
  const SmilesTable layout = survey_smiles_table(source.peek(), reading);
  const Table& table = layout.table;
  const Columns& columns = layout.columns;
  TextBlock block;
  RowSplitter row(block, table.separator, true);
  const auto next = [&](MoleculeRecord& record) {
    do {
      while (!row.next()) {
        if (!next_whole_rows(source, table.separator, block)) return false;
        row = RowSplitter(block, table.separator, true);
      }
    } while (!table.is_data(row));
    record = {row.line(), std::string(columns.cell(row, Role::kSmiles)),
              std::string(columns.cell(row, Role::kName)),
              std::string(columns.cell(row, Role::kClass))};
    if (layout.name_takes_rest && row.fields().size() > table.width) {
      record.name =
          fmt::format("{}", fmt::join(std::span(row.fields()).subspan(table.width - 1), " "));
    } else {
      record.fault = table.fault_of(row);
    }
    return true;
  };
  read_molecules(GraphFormat::kSmiles, next, reading);
}

}  // namespace lode::internal
