#include "core/io/readers/tables/unnamed_columns.h"

#include <fmt/format.h>

#include <algorithm>

namespace lode::internal {
namespace {

bool is_no_id(std::string_view cell) { return is_weight_or_time(cell) && !whole_number(cell); }

// What the sample shows of one column.
struct ColumnSurvey {
  ColumnSurvey(const Table& table, std::size_t position)
      : column(position),
        values(table.values_of(position)),
        is_numeric(table.share_of(position, is_number) > 0.5),
        is_weight(table.share_of(position, is_no_id) > 0.25),
        is_long_number(table.share_of(position, is_weight_or_time) > 0.5 && !is_weight),
        is_distinct(values.size() == table.sample.size()),
        counts_rows(table.counts_rows(position)) {}

  bool shares_values(const ColumnSurvey& other) const {
    return std::ranges::any_of(
        values, [&](std::string_view value) { return other.values.contains(value); });
  }
  // The share of its values that the other column has too.
  double share_in(const ColumnSurvey& other) const {
    const auto shared = std::ranges::count_if(
        values, [&](std::string_view value) { return other.values.contains(value); });
    return static_cast<double>(shared) / static_cast<double>(values.size());
  }
  // Numbers meet by chance, but words in two columns mean the same vertices.
  bool shares_names(const ColumnSurvey& other) const {
    return !is_numeric && !other.is_numeric && shares_values(other);
  }

  std::size_t column;
  std::set<std::string_view> values;
  bool is_numeric;
  bool is_weight;
  bool is_long_number;  // A time in seconds, or an id.
  bool is_distinct;
  bool counts_rows;
};

// Whether the kinds of values alone show that `rest` is no end of the edges.
bool stands_apart(const ColumnSurvey& rest, const ColumnSurvey& a, const ColumnSurvey& b) {
  return a.shares_names(b) && !rest.shares_names(a) && !rest.shares_names(b);
}

// Lists of contacts start each row with a time: the last two columns draw on the same many numbers,
// but never on one at once, and the first column on others.
bool may_start_with_time(const Table& table, const ColumnSurvey& a, const ColumnSurvey& b,
                         const ColumnSurvey& c) {
  constexpr std::size_t kFewValues = 10;
  constexpr double kChanceShare = 0.2;
  const auto is_loop = [&](const Cells& row) { return row[b.column] == row[c.column]; };
  return a.values.size() > 1 && std::ranges::none_of(table.sample, is_loop) && a.is_numeric &&
         b.is_numeric && std::min(b.values.size(), c.values.size()) > kFewValues &&
         std::min(b.share_in(c), c.share_in(b)) > kChanceShare &&
         std::max(a.share_in(b), a.share_in(c)) < kChanceShare;
}

// The evidence for "from to label", "from label to" and "id from to".
std::array<Evidence, 3> weigh_three_columns(const Table& table, const ColumnSurvey& a,
                                            const ColumnSurvey& b, const ColumnSurvey& c) {
  // Ids may be as long as times, but then they meet in the first two columns alone.
  const bool is_last_measure =
      c.is_weight ||
      (c.is_long_number &&
       (!a.is_long_number || (a.shares_values(b) && !c.shares_values(a) && !c.shares_values(b))));
  const bool has_few_in_middle = 2 * b.values.size() <= c.values.size() && !is_last_measure;
  const bool are_words = !a.is_numeric && !b.is_numeric && !c.is_numeric;
  const bool ends_in_pair = b.is_numeric == c.is_numeric && !b.is_weight && !is_last_measure;
  const bool is_middle_relation =
      stands_apart(b, a, c) ||
      (b.is_weight && !a.is_numeric && !c.is_numeric && !is_last_measure) ||
      (!b.is_numeric && a.is_numeric && c.is_numeric && !is_last_measure && !a.counts_rows) ||
      (are_words && has_few_in_middle && !a.shares_values(b) && !b.shares_values(c));
  const bool may_be_middle_relation =
      !is_last_measure && !a.shares_names(b) &&
      (b.is_numeric
           ? has_few_in_middle || (b.is_weight && !a.is_weight) || (!a.is_numeric && !c.is_numeric)
           : b.values.size() <= c.values.size() && (are_words || (a.is_numeric && c.is_numeric)));
  const bool is_first_no_end =
      stands_apart(a, b, c) || (a.is_weight && !b.is_weight && !is_last_measure && !b.is_numeric);
  const bool may_first_be_id =
      ends_in_pair && !a.shares_names(b) &&
      (a.is_numeric != b.is_numeric ? b.shares_values(c) || a.counts_rows
                                    : a.is_distinct && b.shares_values(c) && c.values.size() > 2 &&
                                          2 * c.values.size() >= b.values.size());
  const bool has_time_first = may_start_with_time(table, a, b, c);
  return {
      evidence_of(true, stands_apart(c, a, b)),
      evidence_of(may_be_middle_relation, is_middle_relation),
      evidence_of(may_first_be_id || has_time_first,
                  is_first_no_end || (has_time_first && a.is_long_number && !b.is_long_number))};
}

// Reorders three columns so that the ends come first. Returns whether the third may be a label.
bool find_ends_among_three(const Table& table, std::vector<std::size_t>& free, Reading& reading) {
  const std::array surveys{ColumnSurvey(table, free[0]), ColumnSurvey(table, free[1]),
                           ColumnSurvey(table, free[2])};
  const std::array<Evidence, 3> evidence =
      weigh_three_columns(table, surveys[0], surveys[1], surveys[2]);
  constexpr std::array<std::array<std::size_t, 3>, 3> kOrders{{{0, 1, 2}, {0, 2, 1}, {1, 2, 0}}};
  const auto is_label = [&](std::size_t i) {
    const bool is_named_otherwise = !table.header.empty() && surveys[i].is_numeric;
    return table.share_of(free[i], is_weight_or_time) == 0 && !is_named_otherwise &&
           (i != 0 || (!surveys[i].is_distinct &&
                       !may_start_with_time(table, surveys[0], surveys[1], surveys[2])));
  };
  // Among equals, the label is the later column that has fewer values.
  std::array<std::size_t, 3> preference{0, 1, 2};
  if (!surveys[1].is_numeric && (surveys[0].is_numeric == surveys[2].is_numeric) &&
      (surveys[2].is_numeric || surveys[1].values.size() < surveys[2].values.size())) {
    std::swap(preference[0], preference[1]);
  }
  std::vector<Interpretation> interpretations;
  for (const std::size_t i : preference) {
    const auto [from, to, rest] = kOrders[i];
    interpretations.push_back(
        {evidence[i],
         fmt::format("edges from {} to {}", table.name_of(free[from]), table.name_of(free[to])),
         option_name("columns",
                     fmt::format("from={},to={}{}", free[from] + 1, free[to] + 1,
                                 is_label(rest) ? fmt::format(",label={}", free[rest] + 1) : ""))});
  }
  const auto [from, to, rest] =
      kOrders[preference[reading.choose(0, "the table", interpretations)]];
  const bool has_label = is_label(rest);
  free = {free[from], free[to], free[rest]};
  return has_label;
}

bool names_row_ids(const Table& table, std::size_t column) {
  if (table.header.empty()) return false;
  const std::string name = lower_case(table.header[column]);
  const bool is_id = name == "id" || name == "index" || name == "row" || name == "edge_id" ||
                     name.starts_with("unnamed: ");
  return name.empty() ||
         (is_id && table.width > 2 && table.counts_rows(column) &&
          (name != "id" || table.width > 3 ||
           table.share_of(column + 1 < table.width ? column + 1 : 0, is_number) == 0));
}

}  // namespace

bool is_weight_or_time(std::string_view cell) {
  constexpr std::size_t kDigitsOfTime = 8;
  const bool is_date = cell.size() >= kDigitsOfTime &&
                       cell.find_first_not_of("0123456789-/.: TZ+") == std::string_view::npos;
  return is_date || cell.starts_with('{') ||
         (is_number(cell) && cell.find_first_of(".,eE") != std::string_view::npos);
}

void guess_edge_columns(const Table& table, Columns& columns, Reading& reading) {
  std::vector<std::size_t> free;
  for (std::size_t column = 0; column < table.width; ++column) {
    const bool is_unnamed_last = table.is_header_short && column + 1 == table.width;
    if (!columns.uses(column) && (is_unnamed_last || !names_row_ids(table, column)) &&
        !table.values_of(column).empty()) {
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
  if (free.size() == 3 && find_ends_among_three(table, free, reading) && !columns[Role::kLabel]) {
    columns[Role::kLabel] = free[2];
  }
  columns[Role::kFrom] = free[0];
  columns[Role::kTo] = free[1];
}

}  // namespace lode::internal
