#include "core/io/readers/tables/table.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

namespace lode::internal {
namespace {

constexpr std::size_t kSampledRows = 500;

struct SampledRow {
  Cells cells;
  std::size_t width;
  std::size_t filled;
  std::uint64_t line;
  bool is_marked;
};

struct Sampling {
  char separator;
  std::vector<SampledRow> rows;
  std::size_t width = 1;  // The commonest number of cells, among rows with several non-empty ones.
  std::size_t fitting = 0;  // The number of rows of that width.

  // The separator with the highest merit is chosen. That all rows fit counts for more than how many
  // do, because a wrong separator breaks a quoted field of several lines into many rows.
  auto merit() const { return std::tuple(fitting == rows.size(), fitting, width); }
};

Sampling sample_rows(std::string_view text, char separator, bool keeps_extensions) {
  Sampling sampling{separator};
  TextBlock block{std::string(text), 1};
  std::map<std::size_t, std::size_t> widths;
  std::size_t unmarked = 0;
  for (RowSplitter row(block, separator, keeps_extensions);
       unmarked < kSampledRows && row.next();) {
    const std::size_t filled =
        row.fields().size() - static_cast<std::size_t>(std::ranges::count(row.fields(), ""));
    sampling.rows.push_back({{row.fields().begin(), row.fields().end()},
                             row.width(),
                             filled,
                             row.line(),
                             row.is_marked()});
    unmarked += row.is_marked() ? 0 : 1;
    const bool is_remark =
        row.is_marked() && (row.fields()[0].size() == 1 || is_blank(row.fields()[0][1]));
    if (is_remark || filled < 2 || row.has_broken_quote() ||
        ++widths[row.width()] <= sampling.fitting) {
      continue;
    }
    sampling.width = row.width();
    sampling.fitting = widths[row.width()];
  }
  return sampling;
}

// Whether the separator cuts numbers in two, as a comma does in "1 2 0,5", where it is a decimal
// comma.
bool splits_numbers(const Sampling& sampling) {
  const auto starts_with_numbers = [](const SampledRow& row) {
    const std::vector<std::string_view> words = split_at_blanks(row.cells[0]);
    return words.size() > 1 && std::ranges::all_of(words, is_number);
  };
  const auto rows =
      static_cast<std::size_t>(std::ranges::count_if(sampling.rows, starts_with_numbers));
  return sampling.width <= 3 && 2 * rows > sampling.fitting;
}

Sampling choose_separator(std::string_view text, bool keeps_extensions) {
  Sampling best = sample_rows(text, '\t', keeps_extensions);
  for (const char separator : {';', ',', '|'}) {
    Sampling other = sample_rows(text, separator, keeps_extensions);
    if (other.merit() > best.merit() && other.fitting > 0 && !splits_numbers(other)) {
      best = std::move(other);
    }
  }
  // Names may hold blanks, so blanks are taken for the separator only if they fit the rows far
  // better than any other.
  Sampling blanks = sample_rows(text, kAnyBlanks, keeps_extensions);
  const bool is_better = best.fitting < best.rows.size() &&
                         blanks.fitting > best.fitting * (best.separator == '\t' ? 1 : 2);
  return is_better || best.fitting == 0 ? blanks : best;
}

Cells without_mark(Cells cells) {
  cells[0] = trimmed(std::string_view(cells[0]).substr(
      std::min(cells[0].find_first_not_of("#%"), cells[0].size())));
  if (cells[0].empty()) cells.erase(cells.begin());
  return cells;
}

bool stands_above_numbers(const SampledRow& top, std::span<const SampledRow> rest) {
  if (std::ranges::any_of(top.cells, is_number)) return false;
  for (std::size_t column = 0; column < top.cells.size(); ++column) {
    std::size_t numbers = 0;
    std::size_t words = 0;
    for (const SampledRow& row : rest) {
      if (!row.is_marked && column < row.cells.size() && !row.cells[column].empty()) {
        ++(is_number(row.cells[column]) ? numbers : words);
      }
    }
    if (numbers > 10 * words && !top.cells[column].empty()) return true;
  }
  return false;
}

template <class Rows, class FirstCell>
bool counts_upwards(const Rows& rows, const FirstCell& cell_of) {
  std::optional<std::uint64_t> last;
  for (const auto& row : rows) {
    const std::optional<std::uint64_t> number = whole_number(cell_of(row));
    if (!number || (last && *number != *last + 1)) return false;
    last = number;
  }
  return rows.size() > 1;
}

// R and pandas write row numbers first, under an empty name or under none.
bool heads_row_numbers(const Sampling& sampling) {
  const std::span<const SampledRow> rows = sampling.rows;
  if (rows.size() < 2 || rows[0].is_marked || sampling.width < 3) return false;
  if (rows[0].width == sampling.width) {
    return rows[0].cells[0].empty() && rows[0].filled + 1 == sampling.width;
  }
  return rows[0].width + 1 == sampling.width && std::ranges::none_of(rows[0].cells, is_number) &&
         counts_upwards(rows.subspan(1),
                        [](const SampledRow& row) { return std::string_view(row.cells[0]); });
}

// Returns the header's index among the sampled rows, or the number of rows if there is no header.
std::size_t find_header(const Sampling& sampling, std::optional<bool> has_header,
                        const std::function<bool(const Cells&)>& is_header) {
  const std::span<const SampledRow> rows = sampling.rows;
  if (has_header == false) return rows.size();
  const auto is_known = [&](std::size_t i) {
    return i < rows.size() &&
           is_header(rows[i].is_marked ? without_mark(rows[i].cells) : rows[i].cells);
  };
  if (heads_row_numbers(sampling)) return 0;
  std::size_t top = 0;
  while (top < rows.size() &&
         (rows[top].is_marked ||
          (!is_known(top) && (rows[top].width != sampling.width ||
                              rows[top].filled < std::min<std::size_t>(2, sampling.width))))) {
    ++top;
  }
  if (top == rows.size()) return top;
  if (is_known(top)) return top;
  if (is_known(top + 1) && !rows[top + 1].is_marked &&
      !std::ranges::any_of(rows[top].cells, is_number)) {
    return top + 1;
  }
  if (top > 0 && rows[top - 1].is_marked && is_known(top - 1) &&
      without_mark(rows[top - 1].cells).size() == sampling.width) {
    return top - 1;
  }
  return has_header == true || stands_above_numbers(rows[top], rows.subspan(top + 1)) ? top
                                                                                      : rows.size();
}

}  // namespace

Table survey_table(std::string_view text, const InputOptions& options,
                   const std::function<bool(const Cells&)>& is_header, bool keeps_extensions) {
  const Sampling sampling = options.separator
                                ? sample_rows(text, *options.separator, keeps_extensions)
                                : choose_separator(text, keeps_extensions);
  Table table{sampling.separator, sampling.width};
  if (const std::size_t header = find_header(sampling, options.has_header, is_header);
      header < sampling.rows.size()) {
    const SampledRow& row = sampling.rows[header];
    table.header = row.is_marked ? without_mark(row.cells) : row.cells;
    table.header_line = row.line;
    table.width = std::max(table.width, table.header.size());
    table.is_header_short = !row.is_marked && row.width + 1 == sampling.width;
    table.is_header_quoted = trimmed(text).starts_with('"');
    table.header.resize(table.width);
    const SampledRow& first =
        *std::ranges::find(sampling.rows, row.is_marked, &SampledRow::is_marked);
    if (!row.is_marked && first.line < row.line) table.title_line = first.line;
  }
  for (const SampledRow& row : sampling.rows) {
    if (row.line > table.header_line && !row.is_marked) {
      if (table.sample.empty()) table.first_data_line = row.line;
      table.sample.emplace_back(row.cells).resize(table.width);
      table.fitting_share += row.width == table.width ? 1 : 0;
    }
  }
  table.fitting_share /= static_cast<double>(std::max<std::size_t>(1, table.sample.size()));
  table.is_sample_whole = text.size() < kSampleBytes && sampling.rows.size() < kSampledRows;
  table.marks_may_be_data = table.share_of(0, is_number) < 0.5;
  return table;
}

bool Table::fits_as_data(const RowSplitter& row) const {
  const std::string_view first = row.fields()[0];
  return row.width() == width && row.fields().size() > 1 && first.size() > 1 &&
         !is_blank(first[1]) && first[1] != first[0];
}

std::string Table::fault_of(const RowSplitter& row) const {
  if (row.has_broken_quote()) {
    return "a quoted field is not closed properly; close it, and double each quote inside it";
  }
  if (row.fields().size() > width) {
    return fmt::format(
        "this row has {} fields, but the others have {}; quote a field that holds the separator, "
        "or start a title with '# '",
        row.fields().size(), width);
  }
  if (!header.empty() && row.fields()[0] == header[0] && row.fields().size() > 1 &&
      row.fields()[1] == header[1]) {
    return "this row repeats the header; remove it";
  }
  return {};
}

double Table::share_of(std::size_t column, bool (*test)(std::string_view)) const {
  double filled = 0;
  double passed = 0;
  for (const Cells& row : sample) {
    filled += row[column].empty() ? 0 : 1;
    passed += !row[column].empty() && test(row[column]) ? 1 : 0;
  }
  return filled == 0 ? 0 : passed / filled;
}

std::set<std::string_view> Table::values_of(std::size_t column) const {
  std::set<std::string_view> values;
  for (const Cells& row : sample) {
    if (!row[column].empty()) values.insert(row[column]);
  }
  return values;
}

bool Table::counts_rows(std::size_t column) const {
  return counts_upwards(sample, [&](const Cells& row) { return std::string_view(row[column]); });
}

std::string Table::name_of(std::size_t column) const {
  return header.empty() || header[column].empty() ? fmt::format("column {}", column + 1)
                                                  : quoted_excerpt(header[column]);
}

std::string Table::describe(std::string_view roles) const {
  return fmt::format(
      "Took fields parted by {}, {}{}: {}. To change that, see {}, {} and {}.",
      separator == kAnyBlanks ? "blanks"
      : separator == '\t'     ? "tabs"
                              : fmt::format("'{}'", separator),
      header.empty() ? "with no header" : fmt::format("with a header on line {}", header_line),
      title_line == 0 ? "" : fmt::format(" and a title from line {}", title_line), roles,
      option_name("columns"), option_name("header"), option_name("separator"));
}

}  // namespace lode::internal
