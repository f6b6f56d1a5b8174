#include "core/io/readers/tables/edge_columns.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace lode::internal {
namespace {

constexpr std::array kEdgeRoles{Role::kFrom,    Role::kTo,    Role::kLabel, Role::kFromLabel,
                                Role::kToLabel, Role::kGraph, Role::kClass};

bool is_weight_or_time(std::string_view cell) {
  constexpr std::size_t kDigitsOfTime = 8;
  const bool is_date = cell.size() >= kDigitsOfTime &&
                       cell.find_first_not_of("0123456789-/.: TZ+") == std::string_view::npos;
  return is_date || cell.starts_with('{') ||
         (is_number(cell) && cell.find_first_of(".,eE") != std::string_view::npos);
}

// Whether three columns are triples of "head relation tail". The middle column then has few
// different values, none of which is a vertex.
bool has_relation_in_middle(const Table& table, std::span<const std::size_t> columns) {
  std::array<std::set<std::string_view>, 3> values;
  for (const Cells& row : table.sample) {
    for (std::size_t i = 0; i < 3; ++i) values[i].insert(row[columns[i]]);
  }
  const auto shared_with_first = [&](std::size_t i) {
    return std::ranges::count_if(values[i],
                                 [&](std::string_view value) { return values[0].contains(value); });
  };
  const auto is_numeric = [&](std::size_t i) {
    return table.share_of(columns[i], is_number) > 0.5;
  };
  if (is_numeric(0) != is_numeric(1) && is_numeric(0) == is_numeric(2)) return !is_numeric(1);
  if (is_numeric(1) || is_numeric(2) || shared_with_first(1) > 0) return false;
  return shared_with_first(2) > 0 || values[2].size() > values[1].size();
}

void guess_by_position(const Table& table, Columns& columns, const Reading& reading) {
  std::vector<std::size_t> free;
  for (std::size_t column = 0; column < table.width; ++column) {
    const bool is_row_number = !table.header.empty() && table.header[column].empty();
    if (!columns.uses(column) && !is_row_number &&
        table.share_of(column, [](std::string_view) { return true; }) > 0) {
      free.push_back(column);
    }
  }
  if (free.size() < 2) {
    reading.refuse(0,
                   "it is in none of the formats that lode reads, as an edge list has two vertices "
                   "on each row; see " +
                       option_name("input_format") + " and " + option_name("separator"));
  }
  if (free.size() > 3) {
    reading.refuse(
        table.header_line,
        fmt::format("it is not clear what the {} columns mean; name them, as in {} or {}",
                    free.size(), option_name("columns", "from,to,label,-"),
                    option_name("columns", "from=2,to=3")));
  }
  if (free.size() == 3 && !columns[Role::kLabel]) {
    if (has_relation_in_middle(table, free)) std::swap(free[1], free[2]);
    const bool is_named_otherwise =
        !table.header.empty() && table.share_of(free[2], is_number) > 0.5;
    if (table.share_of(free[2], is_weight_or_time) == 0 && !is_named_otherwise) {
      columns[Role::kLabel] = free[2];
    }
  }
  columns[Role::kFrom] = free[0];
  columns[Role::kTo] = free[1];
}

}  // namespace

EdgeTable survey_edge_table(std::string_view text, Reading& reading) {
  const std::string& given = reading.options.columns;
  const std::vector<ColumnChoice> choices =
      given.empty() ? std::vector<ColumnChoice>() : parse_columns(given);
  const Table table = survey_table(text, reading.options, [&](const Cells& row) {
    const Columns named(row, kEdgeRoles);
    // A header of one-letter names, such as "u v", could as well be an edge between two vertices.
    const bool names_ends =
        named[Role::kFrom] && named[Role::kTo] &&
        (row[*named[Role::kFrom]].size() > 1 || row[*named[Role::kTo]].size() > 1);
    return names_ends || std::ranges::any_of(choices, [&](const ColumnChoice& choice) {
             return !whole_number(choice.column) &&
                    std::ranges::find(row, lower_case(choice.column), lower_case) != row.end();
           });
  });
  Columns columns(table.header, kEdgeRoles);
  // Gephi's "Type" says whether an edge is directed.
  const auto is_direction = [](std::string_view cell) {
    return cell == "Directed" || cell == "Undirected";
  };
  if (columns[Role::kLabel] && table.share_of(*columns[Role::kLabel], is_direction) == 1) {
    columns[Role::kLabel].reset();
  }
  if (!columns[Role::kFrom] || !columns[Role::kTo]) {
    columns[Role::kFrom] = columns[Role::kTo] = std::nullopt;
  }
  if (!columns[Role::kGraph]) columns[Role::kClass].reset();
  columns.choose(table, kEdgeRoles, reading);
  if (columns[Role::kFrom].has_value() != columns[Role::kTo].has_value()) {
    reading.refuse(0,
                   option_name("columns") + " names one end of the edges; give both from and to");
  }
  if (!columns[Role::kFrom]) guess_by_position(table, columns, reading);
  reading.note(table.describe(columns.describe(table)));
  return {table, columns};
}

}  // namespace lode::internal
