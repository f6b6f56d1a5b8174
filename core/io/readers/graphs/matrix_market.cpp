// A square sparse matrix, as a graph on the vertices 1 to n with an edge for each stored entry.

#include <fmt/format.h>

#include "core/io/readers/readers.h"
#include "core/io/readers/tables/columns.h"
#include "core/io/readers/tables/label_file.h"
#include "core/io/streams/line_reader.h"

namespace lode::internal {
namespace {

// A header's vertex count is trusted up to this number. Beyond it, the file must have enough
// entries to justify the count, so that a tiny file cannot make lode allocate a lot of memory.
constexpr std::uint64_t kFreeVertices = 10'000'000;
constexpr std::uint64_t kVerticesPerEntry = 16;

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
      held_.emplace_back(parse_entry(), lines_.number());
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
    const std::string banner = lines_.next_filled() ? lower_case(lines_.text()) : "";
    const std::vector<std::string_view> words = split_at_blanks(banner);
    if (words.size() != 5 || words[0] != "%%matrixmarket" || words[2] != "coordinate") {
      lines_.refuse(
          "this is not the banner of a sparse matrix; start the file with '%%MatrixMarket matrix "
          "coordinate FIELD SYMMETRY'");
    }
    is_symmetric_ = words[4] != "general";
    values_ = words[3] == "pattern" ? 0 : words[3] == "complex" ? 2 : 1;
    const std::string& columns = reading_.options.columns;
    has_labels_ =
        values_ == 1 && (columns.empty() ? words[3] == "integer"
                                         : std::ranges::count(parse_columns(columns), Role::kLabel,
                                                              &ColumnChoice::role) > 0);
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
    vertices_ = number(0);
    entries_ = number(2);
    if (std::max({vertices_, number(1), entries_}) > kMostIds) {
      lines_.refuse(fmt::format(
          "these are not the matrix's sizes; write 'ROWS COLUMNS ENTRIES', each up to {}",
          kMostIds));
    }
    if (vertices_ != number(1)) {
      lines_.refuse(
          "the matrix is not square, so it is no graph; for a bipartite one, write an edge list "
          "with distinct ids");
    }
    if (vertices_ > kFreeVertices + kVerticesPerEntry * entries_) {
      lines_.refuse(
          fmt::format("{} vertices are past the limit of {} and {} more for each entry; leave out "
                      "the isolated ones",
                      vertices_, kFreeVertices, kVerticesPerEntry));
    }
  }

  Edge parse_entry() {
    std::string_view rest = lines_.text();
    const std::uint64_t row = whole_number(take_word(rest)).value_or(0);
    const std::uint64_t column = whole_number(take_word(rest)).value_or(0);
    const std::string_view value = values_ > 0 ? take_word(rest) : "0";
    if (values_ > 1) take_word(rest);
    if (row == 0 || column == 0 || std::max(row, column) > vertices_ || value.empty() ||
        !rest.empty()) {
      lines_.refuse(
          fmt::format("{} is not an entry; write a row and a column from 1 to {}, and {} values",
                      quoted_excerpt(lines_.text()), vertices_, values_));
    }
    return {static_cast<VertexId>(row - 1), static_cast<VertexId>(column - 1),
            has_labels_ ? builder_.edge_label(value) : builder_.no_edge_label()};
  }

  void add_held() {
    for (; made_ < vertices_; ++made_) {
      const VertexName name{made_ + 1, {}};
      builder_.add_vertex(label_file_.label_of("", name), name, lines_.number());
    }
    for (const auto& [edge, line] : held_) {
      builder_.add_edge(edge.from, edge.to, edge.label, line);
      if (is_symmetric_ && reading_.options.graph.directed && edge.from != edge.to) {
        builder_.add_edge(edge.to, edge.from, edge.label, line);
      }
    }
    held_.clear();
  }

  LineReader lines_;
  Reading& reading_;
  GraphBuilder& builder_;
  LabelFile label_file_;
  bool is_symmetric_ = false;
  bool has_labels_ = false;
  int values_ = 0;
  std::uint64_t vertices_ = 0;
  std::uint64_t entries_ = 0;
  VertexId made_ = 0;
  std::vector<std::pair<Edge, std::uint64_t>> held_;
};

}  // namespace

void read_matrix_market(TextSource& source, Reading& reading) {
  MatrixMarket(source, reading).read();
}

}  // namespace lode::internal
