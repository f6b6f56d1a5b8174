#include "core/io/readers/tables/edge_rows.h"
#include "core/io/readers/tables/python_dictionary.h"

#include <fmt/format.h>
#include <algorithm>

namespace lode::internal {
namespace {

std::string fault_of(const EdgeTable& layout, const RowSplitter& row, const EdgeRow& edge) {
  const Table& table = layout.table;
  const Columns& columns = layout.columns;
  if (std::string fault = table.fault_of(row); !fault.empty()) return fault;
  if (row.width() < table.width && !layout.has_optional_fields) {
    return fmt::format(
        "this row has {} of the table's {} fields; complete it, or start a title with '# '",
        row.width(), table.width);
  }
  // With further columns, an empty cell may stand for a lone vertex or an empty graph.
  if (has_extras(layout) ? is_absent(edge.from) && !is_absent(edge.to)
                         : is_absent(edge.from) || is_absent(edge.to)) {
    return "this row does not name two vertices; complete it, or start a title with '# '";
  }
  if (columns[Role::kGraph] && columns.cell(row, Role::kGraph).empty()) {
    return "this row names no graph; complete it";
  }
  return {};
}

}  // namespace

bool EdgeRows::accept(const EdgeTable& layout, const RowSplitter& row, EdgeRow& edge) {
  if (row.is_marked() && first_marked_line_ == 0) first_marked_line_ = row.line();
  if (std::string fault = fault_of(layout, row, edge); !fault.empty()) {
    faults_.emplace_back(row.line(), std::move(fault));
    return false;
  }
  if (!layout.label_key.empty()) {
    const auto entries = parse_python_dictionary(edge.label);
    if (!entries) {
      faults_.emplace_back(row.line(),
                           "this row does not end in a dictionary, as the others do; complete it");
      return false;
    }
    const auto entry = std::ranges::find(*entries, layout.label_key, &DictionaryEntry::key);
    edge.label = entry == entries->end() ? "" : entry->value;
  }
  if (count_++ == 0) first_row_ = {edge.line, edge.from.number, edge.to.number};
  for (const std::string_view word : {edge.from.word, edge.to.word}) {
    if (!word.empty()) check_word(layout, word, edge.line);
  }
  return true;
}

void EdgeRows::check_word(const EdgeTable& layout, std::string_view word, std::uint64_t line) {
  constexpr std::array<std::string_view, 9> kPlaceholders{"-",   "?",    "NA",   "N/A", "NaN",
                                                          "nan", "NULL", "null", "None"};
  if (first_word_.first == 0 && !whole_number(word)) first_word_ = {line, std::string(word)};
  if (word.size() <= 4 && first_placeholder_.first == 0 &&
      std::ranges::count(kPlaceholders, word) > 0) {
    first_placeholder_ = {line, std::string(word)};
  }
  for (const std::string& name : layout.possible_header) first_row_words_ += name == word ? 1 : 0;
}

EdgeRowChecks::EdgeRowChecks(Reading& reading, const EdgeTable& layout)
    : reading_(reading),
      layout_(layout),
      names_graphs_(layout.columns[Role::kGraph].has_value()),
      expects_numbers_(layout.table.share_of(*layout.columns[Role::kFrom], is_number) > 0.9 &&
                       layout.table.share_of(*layout.columns[Role::kTo], is_number) > 0.9) {}

void EdgeRowChecks::check(const EdgeRows& rows) {
  for (const auto& [line, fault] : rows.faults_) reading_.reject(line, fault);
  if (rows.first_marked_line_ != 0 && !std::exchange(has_warned_of_marks_, true)) {
    reading_.warn(rows.first_marked_line_,
                  "this row and others like it were read as edges; if they are comments, "
                  "start them with '# '");
  }
  if (const auto& [line, word] = rows.first_word_;
      line != 0 && std::exchange(expects_numbers_, false)) {
    reading_.warn(
        line, fmt::format("{} was read as a vertex, though most are whole numbers; check the row",
                          quoted_excerpt(word)));
  }
  if (const auto& [line, word] = rows.first_placeholder_;
      line != 0 && !std::exchange(has_warned_of_placeholders_, true)) {
    reading_.warn(line, fmt::format("{} was read as one vertex, though it may stand for a missing "
                                    "value; if it does, remove its rows",
                                    quoted_excerpt(word)));
  }
  first_row_words_ += rows.first_row_words_;
  if (rows_ == 0) first_row_ = rows.first_row_;
  rows_ += rows.count_;
}

void EdgeRowChecks::finish() const {
  if (reading_.options.has_header || rows_ == 0) return;
  const auto [line, first, second] = first_row_;
  const Table& table = layout_.table;
  const std::uint64_t seen = reading_.builder.loaded().vertices;
  const bool gives_counts = !names_graphs_ && rows_ > 3 && second == rows_ - 1 &&
                            first + 2 >= seen && first != VertexName::kWord;
  const bool gives_matrix_size = table.header.empty() && table.width == 3 &&
                                 !table.sample.empty() && rows_ > 2 &&
                                 whole_number(table.sample[0][2]) == rows_ - 1 &&
                                 first != VertexName::kWord && first + second >= seen;
  const bool is_alone = !layout_.possible_header.empty() && first_row_words_ <= 2;
  reading_.choose(line, "this row",
                  {{Evidence::kPlausible, "an edge", option_name("header", "no")},
                   {evidence_of(gives_counts || gives_matrix_size),
                    "the numbers of vertices and edges", option_name("header", "yes")},
                   {evidence_of(is_alone), "a header, as its words come nowhere else",
                    option_name("header", "yes")}});
}

}  // namespace lode::internal
