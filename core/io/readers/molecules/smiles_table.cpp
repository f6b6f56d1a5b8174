#include "core/io/readers/molecules/smiles_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace lode::internal {
namespace {

constexpr std::array kMoleculeRoles{Role::kSmiles, Role::kClass, Role::kName};

bool is_spelled_as_smiles(std::string_view text) {
  text = text.substr(0, text.find(" |"));  // CXSMILES puts its extensions after " |".
  if (text.empty() ||
      std::string_view("BCNOPSFIbcnops*[").find(text[0]) == std::string_view::npos) {
    return false;
  }
  unsigned open_rings = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '[') {
      if ((i = text.find(']', i)) == std::string_view::npos) return false;
    } else if (text.substr(i, 2) == "Cl" || text.substr(i, 2) == "Br") {
      ++i;
    } else if (text[i] >= '0' && text[i] <= '9') {
      open_rings ^= 1U << (text[i] - '0');
    } else if (std::string_view("BCNOPSFIbcnops*()=#$:-/\\.%<>").find(text[i]) ==
               std::string_view::npos) {
      return false;
    }
  }
  return open_rings == 0;
}

bool names_smiles(const std::string& cell) {
  return suitability(cell, Role::kSmiles) ||
         (lower_case(cell).find("smiles") != std::string::npos &&
          split_at_blanks(cell).size() <= 2);
}

// A single letter is valid SMILES, but is far more often a vertex's name. So among several columns,
// one counts only if it also has a longer cell.
std::vector<std::size_t> smiles_columns(const Table& table) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < table.width; ++column) {
    const bool has_long_one = table.share_of(column, [](std::string_view cell) {
      return cell.size() > 2 && is_spelled_as_smiles(cell);
    }) > 0;
    if (table.share_of(column, is_spelled_as_smiles) >= 0.5 && (has_long_one || table.width == 1)) {
      columns.push_back(column);
    }
  }
  return columns;
}

Table survey_molecules(std::string_view text, InputOptions options) {
  const std::vector<ColumnChoice> choices =
      options.columns.empty() ? std::vector<ColumnChoice>() : parse_columns(options.columns);
  const auto is_header = [&](const Cells& row) {
    const auto is_chosen = [&](const std::string& cell) {
      return !whole_number(cell) && std::ranges::count(choices, cell, &ColumnChoice::column) > 0;
    };
    return std::ranges::any_of(row, names_smiles) || std::ranges::any_of(row, is_chosen);
  };
  Table table = survey_table(text, options, is_header);
  // The names in a .smi file often hold commas, which may have been mistaken for the separator.
  if (!options.separator && table.share_of(0, is_spelled_as_smiles) < 0.5) {
    options.separator = kAnyBlanks;
    if (Table other = survey_table(text, options, is_header);
        other.share_of(0, is_spelled_as_smiles) >= 0.5) {
      table = std::move(other);
    }
  }
  // A first row that holds SMILES is no header. It can look like one when its molecule's name is a
  // word and the names below it are numbers.
  if (!options.has_header && !is_header(table.header) &&
      std::ranges::any_of(table.header, is_spelled_as_smiles)) {
    options.has_header = false;
    options.separator = table.separator;
    table = survey_table(text, options, is_header);
  }
  return table;
}

bool has_few_values(const Table& table, std::size_t column) {
  constexpr std::size_t kMostClasses = 32;
  std::set<std::string_view> values;
  for (const Cells& row : table.sample) values.insert(row[column]);
  return values.size() <= kMostClasses;
}

std::size_t guess_smiles_column(const Table& table, const Reading& reading) {
  std::vector<std::size_t> columns = smiles_columns(table);
  if (std::ranges::any_of(table.header, names_smiles)) {
    columns.clear();
    for (std::size_t column = 0; column < table.width; ++column) {
      if (names_smiles(table.header[column])) columns.push_back(column);
    }
  }
  if (columns.size() == 1 || table.width == 1) return table.width == 1 ? 0 : columns[0];
  // A .smi file starts with the SMILES, whatever its names look like.
  if (table.header.empty() && table.separator == kAnyBlanks &&
      (columns.empty() || columns[0] == 0)) {
    return 0;
  }
  const std::string example = fmt::format("smiles={}", columns.empty() ? 1 : columns[0] + 1);
  reading.refuse(table.header_line,
                 fmt::format("{}; name the column, as in {}",
                             columns.empty() ? "no column looks like SMILES"
                                             : fmt::format("both {} and {} look like SMILES",
                                                           table.name_of(columns[0]),
                                                           table.name_of(columns[1])),
                             option_name("columns", example)));
}

}  // namespace

bool looks_like_smiles_table(std::string_view text, const InputOptions& options) {
  if (!options.columns.empty()) {
    for (const ColumnChoice& choice : parse_columns(options.columns)) {
      if (choice.role == Role::kSmiles || choice.role == Role::kFrom) {
        return choice.role == Role::kSmiles;
      }
    }
  }
  const Table table = survey_molecules(text, options);
  constexpr std::array kEnds{Role::kFrom, Role::kTo};
  if (const Columns ends(table.header, kEnds); ends[Role::kFrom] && ends[Role::kTo]) return false;
  return std::ranges::any_of(table.header, names_smiles) || !smiles_columns(table).empty();
}

SmilesTable survey_smiles_table(std::string_view text, Reading& reading) {
  SmilesTable layout{survey_molecules(text, reading.options)};
  Table& table = layout.table;
  Columns& columns = layout.columns = Columns(table.header, kMoleculeRoles);
  // A column with many different values holds measurements, not classes.
  if (columns[Role::kClass] && !has_few_values(table, *columns[Role::kClass])) {
    columns[Role::kClass].reset();
  }
  columns.choose(table, kMoleculeRoles, reading);
  if (!columns[Role::kSmiles]) columns[Role::kSmiles] = guess_smiles_column(table, reading);
  const std::size_t smiles = *columns[Role::kSmiles];
  if (table.header.empty() && reading.options.columns.empty()) {
    table.width = std::max<std::size_t>(table.width, table.separator == kAnyBlanks ? 2 : 1);
    if (table.width > 1) columns[Role::kName] = smiles == 0 ? 1 : 0;
  }
  layout.name_takes_rest =
      table.separator == kAnyBlanks && columns[Role::kName] &&
      *columns[Role::kName] > std::max(smiles, columns[Role::kClass].value_or(0)) &&
      (table.header.empty() || *columns[Role::kName] + 1 == table.width);
  if (layout.name_takes_rest) table.width = *columns[Role::kName] + 1;
  table.marks_may_be_data = table.marks_may_be_data && smiles != 0;
  reading.note(table.describe(columns.describe(table)));
  return layout;
}

}  // namespace lode::internal
