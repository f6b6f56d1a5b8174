// A sparse matrix, as a graph on the vertices 1 to n with an edge for each stored entry.

#include <fmt/format.h>

#include "core/io/readers/readers.h"
#include "core/io/readers/tables/adjacency_layout.h"
#include "core/io/readers/tables/columns.h"
#include "core/io/readers/tables/label_file.h"
#include "core/io/streams/line_reader.h"

namespace lode::internal {
namespace {

// Vertices are made only once there are entries enough to believe the header.
constexpr std::uint64_t kVerticesPerEntry = 16;

std::string negated(std::string_view number) {
  if (number.starts_with('-')) return std::string(number.substr(1));
  return is_zero_cell(number) ? std::string(number)
                              : "-" + std::string(number.substr(number.starts_with('+') ? 1 : 0));
}

class MatrixMarket {
 public:
  MatrixMarket(TextSource& source, Reading& reading)
      : lines_(source), reading_(reading), builder_(reading.builder), label_file_(reading, false) {}

  void read() {
    read_banner();
    read_sizes();
    for (std::uint64_t entry = 0; entry < entries_; ++entry) {
      if (!next_line()) {
        lines_.refuse(
            fmt::format("the file ends after {} of its {} entries; check that it is not cut off",
                        entry, entries_));
      }
      read_entry();
      if (vertices_ <= kVerticesPerEntry * entry) add_held();
    }
    if (next_line()) {
      lines_.refuse(fmt::format(
          "this comes after the {} entries that the header announces; correct the header",
          entries_));
    }
    add_held();
    builder_.end_graph("", lines_.number());
    label_file_.finish();
  }

 private:
  bool next_line() {
    while (lines_.next_filled()) {
      if (!lines_.text().starts_with('%')) return true;
    }
    return false;
  }

  void read_banner() {
    std::string banner = lines_.next_filled() ? lower_case(lines_.text()) : "";
    banner.erase(0, banner.find_first_not_of('%'));
    const std::vector<std::string_view> words = split_at_blanks(banner);
    if (words.size() != 5 || words[0] != "matrixmarket" || words[2] != "coordinate") {
      lines_.refuse(
          "this is not the banner of a sparse matrix; start the file with '%%MatrixMarket matrix "
          "coordinate FIELD SYMMETRY'");
    }
    is_symmetric_ = words[4] != "general";
    is_skew_ = words[4] == "skew-symmetric";
    if (is_symmetric_ && !is_skew_ && words[4] != "symmetric" && words[4] != "hermitian") {
      lines_.refuse(quoted_excerpt(words[4]) +
                    " is no symmetry; write general, symmetric, skew-symmetric or hermitian");
    }
    values_ = words[3] == "pattern" ? 0 : words[3] == "complex" ? 2 : 1;
    const std::string& columns = reading_.options.columns;
    has_labels_ =
        values_ == 1 && (columns.empty() ? words[3] == "integer"
                                         : std::ranges::count(parse_columns(columns), Role::kLabel,
                                                              &ColumnChoice::role) > 0);
    if (is_skew_ && has_labels_ && !reading_.options.graph.directed &&
        !reading_.options.graph.ignore_edge_labels) {
      reading_.has_declared_arcs = true;
    }
    if (values_ == 0 || !columns.empty()) return;
    reading_.note(has_labels_
                      ? "Took the integer values as edge labels; " +
                            option_name("ignore_edge_labels") + " leaves them out."
                      : "Took the values as weights, and left them out; " +
                            option_name("columns", "from,to,label") + " makes them labels.");
  }

  void read_sizes() {
    const std::vector<std::string_view> words =
        next_line() ? split_at_blanks(lines_.text()) : std::vector<std::string_view>();
    const auto number = [&](std::size_t i) {
      return words.size() == 3 ? whole_number(words[i]).value_or(UINT64_MAX) : UINT64_MAX;
    };
    rows_ = number(0);
    columns_ = number(1);
    entries_ = number(2);
    if (std::max({rows_, columns_, entries_}) > kMostIds) {
      lines_.refuse(
          fmt::format("these are not the matrix's sizes; write 'ROWS COLUMNS ENTRIES', each up to "
                      "{}, or give {} if edges alone follow the banner",
                      kMostIds, option_name("input_format", "edges")));
    }
    if (rows_ != columns_ && (!is_two_mode_ || is_symmetric_)) {
      lines_.refuse(
          "the matrix is not square; if its rows and columns are two sets of vertices, give " +
          option_name("two_mode") + " and a general matrix");
    }
    vertices_ = is_two_mode_ ? rows_ + columns_ : rows_;
    reading_.check_vertex_count(vertices_, entries_, lines_.number());
  }

  void read_entry() {
    std::string_view rest = lines_.text();
    const std::uint64_t row = whole_number(take_word(rest)).value_or(0);
    const std::uint64_t column = whole_number(take_word(rest)).value_or(0);
    const std::string_view value = values_ > 0 ? take_word(rest) : "0";
    if (values_ > 1) take_word(rest);
    if (row == 0 || column == 0 || row > rows_ || column > columns_ || value.empty() ||
        !rest.empty()) {
      lines_.refuse(fmt::format(
          "{} is not an entry; write a row from 1 to {}, a column from 1 to {}, and {} values",
          quoted_excerpt(lines_.text()), rows_, columns_, values_));
    }
    hold(row, column, value);
    if (is_symmetric_ && row != column && (reading_.options.graph.directed || is_two_mode_)) {
      hold(column, row, is_skew_ ? negated(value) : value);
    }
  }

  void hold(std::uint64_t row, std::uint64_t column, std::string_view value) {
    held_.push_back({static_cast<VertexId>(row - 1),
                     static_cast<VertexId>((is_two_mode_ ? rows_ : 0) + column - 1),
                     has_labels_ ? builder_.edge_label(value) : builder_.no_edge_label()});
  }

  void add_held() {
    for (; made_ < vertices_; ++made_) {
      const std::size_t side = made_ < rows_ ? 0 : 1;
      const VertexName name{static_cast<VertexId>(made_ - side * rows_ + 1), {}};
      builder_.add_vertex(
          is_two_mode_ ? builder_.vertex_label(kSideLabels[side]) : label_file_.label_of("", name),
          name, lines_.number());
    }
    for (const Edge& edge : held_) {
      builder_.add_edge(edge.from, edge.to, edge.label, lines_.number());
    }
    held_.clear();
  }

  LineReader lines_;
  Reading& reading_;
  GraphBuilder& builder_;
  LabelFile label_file_;
  bool is_two_mode_ = reading_.options.two_mode;
  bool is_symmetric_ = false;
  bool is_skew_ = false;
  bool has_labels_ = false;
  int values_ = 0;
  std::uint64_t rows_ = 0;
  std::uint64_t columns_ = 0;
  std::uint64_t vertices_ = 0;
  std::uint64_t entries_ = 0;
  VertexId made_ = 0;
  std::vector<Edge> held_;
};

}  // namespace

void read_matrix_market(TextSource& source, Reading& reading) {
  MatrixMarket(source, reading).read();
}

}  // namespace lode::internal
