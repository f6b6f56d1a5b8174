#pragma once

#include <array>
#include <string>
#include <utility>
#include <vector>

#include "core/io/readers/tables/edge_columns.h"

namespace lode::internal {

struct EdgeRow {
  std::uint64_t line;
  VertexName from;
  VertexName to;
  std::string_view label;
};

// The cells of the optional columns, which are kept apart because few tables have them.
struct RowExtras {
  std::string_view from_label;
  std::string_view to_label;
  std::string_view graph;
  std::string_view graph_class;
};

inline bool is_absent(const VertexName& name) {
  return name.number == VertexName::kWord && name.word.empty();
}

// Whether the table has any of the columns of RowExtras.
inline bool has_extras(const EdgeTable& layout) {
  const Columns& columns = layout.columns;
  return columns[Role::kFromLabel] || columns[Role::kToLabel] || columns[Role::kGraph];
}

inline bool is_plain(const EdgeTable& layout) { return !has_extras(layout) && !layout.is_two_mode; }

// Walks the valid rows of one block of an edge table, and notes what EdgeRowChecks must hear of.
class EdgeRows {
 public:
  // Calls visit(edge, row) for each valid row.
  template <class Visit>
  void parse(const EdgeTable& layout, TextBlock& block, const Visit& visit) {
    *this = {};
    const Columns& columns = layout.columns;
    for (RowSplitter row(block, layout.table.separator); row.next();) {
      if (!layout.table.is_data(row)) continue;
      EdgeRow edge{row.line(), VertexName::of(columns.cell(row, Role::kFrom)),
                   VertexName::of(columns.cell(row, Role::kTo)), columns.cell(row, Role::kLabel)};
      if (accept(layout, row, edge)) visit(edge, row);
    }
  }

 private:
  friend class EdgeRowChecks;

  bool accept(const EdgeTable& layout, const RowSplitter& row, EdgeRow& edge);
  void check_word(const EdgeTable& layout, std::string_view word, std::uint64_t line);

  std::uint64_t count_ = 0;
  std::array<std::uint64_t, 3> first_row_{};  // Its line, and its ends as numbers.
  std::vector<std::pair<std::uint64_t, std::string>> faults_;
  std::uint64_t first_marked_line_ = 0;
  std::pair<std::uint64_t, std::string> first_word_;  // The first vertex that is no whole number.
  std::pair<std::uint64_t, std::string> first_placeholder_;  // A vertex such as "NA".
  std::uint64_t first_row_words_ = 0;  // How often the words of a possible header came.
};

// Reports the invalid rows of an edge table, and warns of rows that may have been misread.
class EdgeRowChecks {
 public:
  EdgeRowChecks(Reading& reading, const EdgeTable& layout);

  // Call it for each block, in the order of the file.
  void check(const EdgeRows& rows);
  // Call it once all vertices have been added.
  void finish() const;

 private:
  Reading& reading_;
  const EdgeTable& layout_;
  bool names_graphs_;
  bool expects_numbers_;
  bool has_warned_of_marks_ = false;
  bool has_warned_of_placeholders_ = false;
  std::uint64_t first_row_words_ = 0;
  std::uint64_t rows_ = 0;
  std::array<std::uint64_t, 3> first_row_{};
};

// Reads a table that is_plain(), with all its steps in parallel.
void read_plain_edge_list(TextSource& source, const EdgeTable& layout, Reading& reading);

}  // namespace lode::internal
