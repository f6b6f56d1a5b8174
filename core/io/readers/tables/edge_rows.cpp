#include "core/io/readers/tables/edge_rows.h"

#include <fmt/format.h>

namespace lode::internal {
namespace {

std::string fault_of(const EdgeTable& layout, const RowSplitter& row, const EdgeRow& edge) {
  const auto& [table, columns] = layout;
  if (std::string fault = table.fault_of(row); !fault.empty()) return fault;
  if (row.width() < table.width) {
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

bool EdgeRows::accept(const EdgeTable& layout, const RowSplitter& row, const EdgeRow& edge) {
  if (row.is_marked() && first_marked_line_ == 0) first_marked_line_ = row.line();
  if (std::string fault = fault_of(layout, row, edge); !fault.empty()) {
    faults_.emplace_back(row.line(), std::move(fault));
    return false;
  }
  if (count_++ == 0) first_row_ = {edge.line, edge.from.number, edge.to.number};
  for (const std::string_view word : {edge.from.word, edge.to.word}) {
    if (!word.empty() && first_word_.first == 0 && !whole_number(word)) {
      first_word_ = {edge.line, std::string(word)};
    }
  }
  return true;
}

EdgeRowChecks::EdgeRowChecks(Reading& reading, const EdgeTable& layout)
    : reading_(reading),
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
  if (rows_ == 0) first_row_ = rows.first_row_;
  rows_ += rows.count_;
}

void EdgeRowChecks::finish() const {
  const auto [line, vertices, edges] = first_row_;
  const std::uint64_t seen = reading_.builder.loaded().vertices;
  if (!names_graphs_ && rows_ > 3 && edges == rows_ - 1 && vertices + 2 >= seen &&
      vertices != VertexName::kWord && !reading_.options.has_header) {
    reading_.warn(line,
                  "this row was read as an edge, but it looks like the numbers of vertices and "
                  "edges; if it is, give " +
                      option_name("header", "yes"));
  }
}

}  // namespace lode::internal
