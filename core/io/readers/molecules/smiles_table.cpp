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
  bool has_ring = false;
  bool is_aromatic = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '[') {
      if ((i = text.find(']', i)) == std::string_view::npos) return false;
    } else if (text.substr(i, 2) == "Cl" || text.substr(i, 2) == "Br") {
      ++i;
    } else if (text[i] >= '0' && text[i] <= '9') {
      open_rings ^= 1U << (text[i] - '0');
      has_ring = true;
    } else if (std::string_view("bcnops").find(text[i]) != std::string_view::npos) {
      is_aromatic = true;
    } else if (std::string_view("BCNOPSFI*()=#$:-/\\.%<>").find(text[i]) ==
               std::string_view::npos) {
      return false;
    }
  }
  return open_rings == 0 && (has_ring || !is_aromatic);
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
  Table table = survey_table(text, options, is_header, true);
  // The names in a .smi file often hold commas, which may have been mistaken for the separator.
  if (!options.separator && table.share_of(0, is_spelled_as_smiles) < 0.5) {
    options.separator = kAnyBlanks;
    if (Table other = survey_table(text, options, is_header, true);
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
    table = survey_table(text, options, is_header, true);
  }
  if (table.is_header_short && (table.separator != kAnyBlanks || table.is_header_quoted)) {
    table.add_row_names();
  }
  return table;
}

// Gene names such as FOS and CCN are valid SMILES too. Unlike molecules, they have no punctuation,
// and seldom two carbons in a row. They also repeat, and come in other columns.
bool holds_clear_molecules(const Table& table, std::size_t column) {
  const auto has_punctuation = [](std::string_view cell) {
    return cell.find_first_of("()=#[@c") != std::string_view::npos && is_spelled_as_smiles(cell);
  };
  if (table.width == 1 || table.share_of(column, has_punctuation) > 0) return true;
  const std::set<std::string_view> values = table.values_of(column);
  const auto has_value_elsewhere = [&](const Cells& row) {
    return std::ranges::count_if(
               row, [&](const std::string& cell) { return values.contains(cell); }) > 1;
  };
  return 2 * values.size() > table.sample.size() &&
         std::ranges::none_of(table.sample, has_value_elsewhere) &&
         table.share_of(column, [](std::string_view cell) {
           return cell.find("CC") != std::string_view::npos;
         }) >= 0.5;
}

// A column of names may be mostly blank, where one of ids is complete.
void prefer_complete_names(const Table& table, Columns& columns) {
  const auto is_complete = [&](std::size_t column) {
    return std::ranges::none_of(table.sample,
                                [&](const Cells& row) { return row[column].empty(); });
  };
  if (!columns[Role::kName] || is_complete(*columns[Role::kName])) return;
  Cells complete = table.header;
  for (std::size_t column = 0; column < table.width; ++column) {
    if (!is_complete(column)) complete[column].clear();
  }
  if (const auto other = Columns(complete, kMoleculeRoles)[Role::kName]) {
    columns[Role::kName] = other;
  }
}

bool has_few_values(const Table& table, std::size_t column) {
  constexpr std::size_t kMostClasses = 32;
  return table.values_of(column).size() <= kMostClasses;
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

Evidence smiles_table_evidence(std::string_view text, const InputOptions& options) {
  if (!options.columns.empty()) {
    for (const ColumnChoice& choice : parse_columns(options.columns)) {
      if (choice.role == Role::kSmiles || choice.role == Role::kFrom) {
        return evidence_of(false, choice.role == Role::kSmiles);
      }
    }
  }
  const Table table = survey_molecules(text, options);
  constexpr std::array kEnds{Role::kFrom, Role::kTo};
  if (const Columns ends(table.header, kEnds); ends[Role::kFrom] && ends[Role::kTo]) {
    return Evidence::kNone;
  }
  const std::vector<std::size_t> columns = smiles_columns(table);
  const auto is_clear = [&](std::size_t column) { return holds_clear_molecules(table, column); };
  return evidence_of(!columns.empty(), std::ranges::any_of(table.header, names_smiles) ||
                                           std::ranges::any_of(columns, is_clear));
}

SmilesTable survey_smiles_table(std::string_view text, Reading& reading) {
  SmilesTable layout{survey_molecules(text, reading.options)};
  Table& table = layout.table;
  Columns& columns = layout.columns = Columns(table.header, kMoleculeRoles);
  // A column with many different values holds measurements, not classes.
  if (columns[Role::kClass] && !has_few_values(table, *columns[Role::kClass])) {
    columns[Role::kClass].reset();
  }
  prefer_complete_names(table, columns);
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
