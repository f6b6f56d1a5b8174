#include "core/io/readers/tables/adjacency_layout.h"

#include <algorithm>

namespace lode::internal {
namespace {

struct CellCounts {
  std::size_t rows = 0;
  std::size_t zeros = 0;
  bool are_numbers = true;
  bool are_binary = true;
  bool is_symmetric = true;  // With zeros on the diagonal.
};

CellCounts count_cells(const AdjacencyLayout& layout) {
  const auto body = std::span(layout.table.sample).subspan(layout.column_names.empty() ? 0 : 1);
  const std::size_t first = layout.has_row_names ? 1 : 0;
  CellCounts counts{body.size()};
  for (std::size_t row = 0; row < body.size(); ++row) {
    for (std::size_t column = 0; column < layout.columns(); ++column) {
      const std::string_view cell = plain_cell(body[row][first + column]);
      counts.zeros += is_zero_cell(cell) ? 1 : 0;
      counts.are_numbers = counts.are_numbers && (cell.empty() || is_number(cell));
      counts.are_binary = counts.are_binary && (is_zero_cell(cell) || cell == "1");
      if (column >= body.size() || row >= layout.columns()) continue;
      counts.is_symmetric =
          counts.is_symmetric &&
          (row == column ? is_zero_cell(cell) : cell == plain_cell(body[column][first + row]));
    }
  }
  return counts;
}

// Whether the first column repeats names from the first row.
bool repeats_first_row(const Table& table) {
  const std::set<std::string_view> names(table.sample[0].begin(), table.sample[0].end());
  return table.values_of(0).size() + 1 >= table.sample.size() &&
         std::all_of(table.sample.begin() + 1, table.sample.end(),
                     [&](const Cells& row) { return names.contains(row[0]); });
}

}  // namespace

std::string_view plain_cell(std::string_view cell) {
  if (cell.size() < 2) return cell;
  if (cell == "NA" || cell == "False" || cell == "FALSE" || cell == "false") return "0";
  const bool is_one =
      cell.starts_with("1.") && cell.find_first_not_of("0eE+", 2) == std::string_view::npos;
  return is_one || cell == "True" || cell == "TRUE" || cell == "true" ? "1" : cell;
}

AdjacencyLayout survey_adjacency(std::string_view text, InputOptions options) {
  options.has_header = false;
  AdjacencyLayout layout{survey_table(text, options, {})};
  const Table& table = layout.table;
  if (table.sample.size() < 2) return layout;
  const Cells& top = table.sample[0];
  const auto is_word = [](const std::string& cell) {
    return !cell.empty() && !is_number(plain_cell(cell));
  };
  const bool has_gaps =
      std::any_of(table.sample.begin() + 1, table.sample.end(),
                  [](const Cells& row) { return std::ranges::count(row, "") > 0; });
  const bool lacks_corner = top.back().empty() && !top[0].empty() && (is_word(top[0]) || !has_gaps);
  const bool has_empty_corner = top[0].empty() && std::ranges::count(top, "") == 1 &&
                                (!has_gaps || !table.sample[1][0].empty());
  const bool has_named_corner = is_word(top[0]) && table.width > 1 &&
                                top[1] == table.sample[1][0] && repeats_first_row(table);
  layout.has_row_names =
      lacks_corner || has_empty_corner || has_named_corner || is_word(table.sample[1][0]);
  // pandas numbers the columns from 0.
  bool counts_columns = !layout.has_row_names && table.width > 2;
  for (std::size_t i = 0; i < top.size(); ++i) {
    counts_columns = counts_columns && top[i] == std::to_string(i);
  }
  if (lacks_corner) {
    layout.column_names.assign(top.begin(), top.end() - 1);
  } else if (has_empty_corner || has_named_corner || is_word(top.back()) ||
             (counts_columns && table.sample.size() != table.width)) {
    layout.column_names.assign(top.begin() + (layout.has_row_names ? 1 : 0), top.end());
  }
  return layout;
}

Evidence adjacency_evidence(std::string_view text, const InputOptions& options) {
  if (options.has_header) return Evidence::kNone;
  const AdjacencyLayout layout = survey_adjacency(text, options);
  if (layout.table.sample.size() < 2 || layout.columns() < 2) return Evidence::kNone;
  const CellCounts cells = count_cells(layout);
  if (!cells.are_numbers) return Evidence::kNone;
  const std::size_t columns = layout.columns();
  const bool is_square =
      cells.rows == columns || (cells.rows < columns && !layout.table.is_sample_whole);
  const bool is_named = layout.has_row_names && !layout.column_names.empty();
  if (is_named && is_square && repeats_first_row(layout.table)) return Evidence::kConvincing;
  if (columns < 3) {
    // As an edge list, it would join no other vertices than 0 and 1.
    return evidence_of(false, is_named && cells.are_binary && cells.rows > 2 &&
                                  options.columns.empty() &&
                                  layout.table.share_of(0, is_number) == 0);
  }
  // With more than three columns, no edge list is read without asking.
  const bool is_wide = layout.table.width > 3;
  if (is_named && is_wide && (options.two_mode || (cells.are_binary && cells.zeros > 0))) {
    return options.columns.empty() ? Evidence::kConvincing : Evidence::kNone;
  }
  const bool is_typical = cells.are_binary || cells.is_symmetric;
  const bool fits = is_square && cells.zeros >= cells.rows && options.columns.empty();
  return evidence_of(fits && (is_typical || is_wide), fits && is_typical && is_wide);
}

}  // namespace lode::internal
