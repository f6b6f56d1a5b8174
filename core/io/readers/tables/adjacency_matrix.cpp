// A table of numbers, with an edge for each cell that is not zero.

#include <fmt/format.h>

#include <numeric>

#include "core/io/readers/readers.h"
#include "core/io/readers/tables/adjacency_layout.h"
#include "core/io/readers/tables/columns.h"
#include "core/io/readers/tables/label_file.h"

namespace lode::internal {
namespace {

class AdjacencyMatrix {
 public:
  AdjacencyMatrix(std::string_view text, Reading& reading)
      : reading_(reading),
        builder_(reading.builder),
        layout_(survey_adjacency(text, reading.options)),
        has_labels_(!reading.options.columns.empty() &&
                    std::ranges::count(parse_columns(reading.options.columns), Role::kLabel,
                                       &ColumnChoice::role) > 0) {}

  void read(TextSource& source) {
    const Table& table = layout_.table;
    const std::uint64_t names_line = layout_.column_names.empty() ? 0 : table.first_data_line;
    for (TextBlock block; next_whole_rows(source, table.separator, block);) {
      for (RowSplitter row(block, table.separator); row.next();) {
        if (row.line() > names_line && table.is_data(row)) read_row(row);
      }
    }
    if (row_names_.empty()) return;
    reading_.options.two_mode ? add_two_sides() : add_one_side();
    builder_.end_graph("", 1);
    if (has_weights_ && !has_labels_) {
      reading_.note("Took the values as weights, and left them out; " +
                    option_name("columns", "from,to,label") + " makes them labels.");
    }
  }

 private:
  void read_row(const RowSplitter& row) {
    const std::span<const std::string_view> fields = row.fields();
    if (fields.size() > layout_.table.width || row.width() < layout_.table.width ||
        row.has_broken_quote()) {
      reading_.refuse(
          row.line(),
          fmt::format("this row has {} fields, but the matrix has {}; give every row the same",
                      row.width(), layout_.table.width));
    }
    const std::size_t first = layout_.has_row_names ? 1 : 0;
    for (std::size_t i = first; i < fields.size(); ++i) {
      const std::string_view cell = plain_cell(fields[i]);
      if (is_zero_cell(cell) && (cell.empty() || is_number(cell))) continue;
      if (!is_number(cell)) {
        reading_.refuse(row.line(), quoted_excerpt(fields[i]) +
                                        " is not a number; write 0 where there is no edge");
      }
      has_weights_ = has_weights_ || cell != "1";
      cells_.push_back({static_cast<VertexId>(row_names_.size()), static_cast<VertexId>(i - first),
                        has_labels_ ? builder_.edge_label(fields[i]) : builder_.no_edge_label()});
    }
    row_names_.push_back(first == 1 ? std::string(fields[0])
                                    : std::to_string(row_names_.size() + 1));
  }

  void add_two_sides() {
    for (const std::string& name : row_names_) {
      builder_.add_vertex(builder_.vertex_label(kSideLabels[0]), VertexName::of(name), 1);
    }
    for (std::size_t i = 0; i < layout_.columns(); ++i) {
      const std::string name =
          layout_.column_names.empty() ? std::to_string(i + 1) : layout_.column_names[i];
      builder_.add_vertex(builder_.vertex_label(kSideLabels[1]), VertexName::of(name), 1);
    }
    for (const Edge& cell : cells_) {
      builder_.add_edge(cell.from, static_cast<VertexId>(row_names_.size()) + cell.to, cell.label,
                        1);
    }
  }

  void add_one_side() {
    if (row_names_.size() != layout_.columns()) {
      reading_.refuse(
          0,
          fmt::format(
              "the matrix has {} rows and {} columns; check that it is not cut off, or give {} if "
              "they stand for different vertices",
              row_names_.size(), layout_.columns(), option_name("two_mode")));
    }
    if (!layout_.has_row_names && !layout_.column_names.empty()) row_names_ = layout_.column_names;
    const std::vector<VertexId> row_of = rows_of_columns();
    LabelFile label_file(reading_, false);
    for (const std::string& name : row_names_) {
      builder_.add_vertex(label_file.label_of("", VertexName::of(name)), VertexName::of(name), 1);
    }
    std::set<std::pair<VertexId, VertexId>> one_way;
    for (const Edge& cell : cells_) {
      const VertexId to = row_of[cell.to];
      if (to != cell.from && one_way.erase({to, cell.from}) == 0) one_way.emplace(cell.from, to);
      builder_.add_edge(cell.from, to, cell.label, 1);
    }
    // One triangle alone is a usual way to write an undirected graph.
    const auto points_up = [](const auto& arc) { return arc.first < arc.second; };
    const auto upwards = static_cast<std::size_t>(std::ranges::count_if(one_way, points_up));
    reading_.has_declared_arcs =
        !one_way.empty() && (one_way.size() < cells_.size() - loops(row_of) ||
                             (upwards > 0 && upwards < one_way.size()));
    label_file.finish();
  }

  std::size_t loops(const std::vector<VertexId>& row_of) const {
    return static_cast<std::size_t>(std::ranges::count_if(
        cells_, [&](const Edge& cell) { return row_of[cell.to] == cell.from; }));
  }

  // The columns may come in another order than the rows.
  std::vector<VertexId> rows_of_columns() {
    Dictionary rows;
    for (const std::string& name : row_names_) rows.intern(name);
    std::vector<VertexId> row_of;
    for (const std::string& name : layout_.column_names) {
      if (const std::optional<std::uint32_t> row = rows.find(name)) row_of.push_back(*row);
    }
    if (rows.size() == row_names_.size() &&
        std::set(row_of.begin(), row_of.end()).size() == rows.size()) {
      return row_of;
    }
    if (!layout_.column_names.empty()) {
      reading_.choose(
          0, "the matrix, whose rows and columns have other names,",
          {{Evidence::kPlausible, "one set of vertices in one order", "them the same names"},
           {Evidence::kPlausible, "two sets of vertices", option_name("two_mode")}});
    }
    row_of.resize(row_names_.size());
    std::iota(row_of.begin(), row_of.end(), 0);
    return row_of;
  }

  Reading& reading_;
  GraphBuilder& builder_;
  AdjacencyLayout layout_;
  bool has_labels_;
  bool has_weights_ = false;
  Cells row_names_;
  std::vector<Edge> cells_;  // From a row to a column.
};

}  // namespace

void read_adjacency_matrix(TextSource& source, Reading& reading) {
  AdjacencyMatrix(source.peek(), reading).read(source);
}

}  // namespace lode::internal
