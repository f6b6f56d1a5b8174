// SNAP, CSV and TSV edge lists, and triples. A vertex is made where it is first named.

#include <fmt/format.h>

#include <algorithm>

#include "core/base/prefetch.h"
#include "core/io/readers/readers.h"
#include "core/io/readers/tables/edge_rows.h"
#include "core/io/readers/tables/label_file.h"
#include "core/io/readers/vertex_ids.h"

namespace lode::internal {
namespace {

struct EdgeBlock {
  TextBlock block;
  EdgeRows parser;
  std::vector<EdgeRow> rows;
  std::vector<RowExtras> extras;  // One for each row, or none if the table has no optional columns.
};

void parse_edge_rows(const EdgeTable& layout, EdgeBlock& parsed) {
  const Columns& columns = layout.columns;
  parsed.rows.clear();
  parsed.extras.clear();
  parsed.parser.parse(layout, parsed.block, [&](const EdgeRow& edge, const RowSplitter& row) {
    parsed.rows.push_back(edge);
    if (!has_extras(layout)) return;
    parsed.extras.push_back({columns.cell(row, Role::kFromLabel), columns.cell(row, Role::kToLabel),
                             columns.cell(row, Role::kGraph), columns.cell(row, Role::kClass)});
  });
}

// Turns rows into graphs. The rows of one graph must be added one after another.
class EdgeAssembler {
 public:
  EdgeAssembler(Reading& reading, const EdgeTable& layout)
      : reading_(reading),
        builder_(reading.builder),
        names_graphs_(layout.columns[Role::kGraph].has_value()),
        label_file_(reading, names_graphs_),
        is_two_mode_(layout.is_two_mode),
        has_inline_labels_(layout.columns[Role::kFromLabel] || layout.columns[Role::kToLabel]) {}

  // Starts to load the vertex table's entries for rows that will soon be added.
  void prefetch(std::span<const EdgeRow> rows) const {
    constexpr std::size_t kRowsAhead = 16;
    if (rows.size() <= kRowsAhead) return;
    ids_.prefetch(rows[kRowsAhead].from);
    ids_.prefetch(rows[kRowsAhead].to);
    const VertexName& nearer = rows[kRowsAhead / 2].to;
    if (!has_inline_labels_ || nearer.number == VertexName::kWord) return;
    if (const auto vertex = ids_.find(nearer)) fetch_soon(&inline_labels_[*vertex]);
  }

  void add(const EdgeRow& row, const RowExtras& extras) {
    if (!is_open_ || (names_graphs_ && extras.graph != graph_)) begin_graph(extras, row.line);
    if (!extras.graph_class.empty() && extras.graph_class != class_) {
      set_class(extras.graph_class, row.line);
    }
    line_ = row.line;
    if (is_absent(row.from)) return;
    const VertexId from = vertex_for(0, row.from, extras.from_label);
    if (is_absent(row.to)) return;
    const VertexId to = vertex_for(1, row.to, extras.to_label);
    builder_.add_edge(from, to,
                      row.label.empty() ? builder_.no_edge_label() : builder_.edge_label(row.label),
                      line_);
  }

  void finish() {
    end_graph();
    label_file_.finish();
  }

 private:
  void begin_graph(const RowExtras& extras, std::uint64_t line) {
    end_graph();
    if (graphs_.find(extras.graph)) {
      reading_.refuse(line, fmt::format("graph {} had rows further up, and a split input needs "
                                        "each graph's together; sort the rows by graph",
                                        quoted_excerpt(extras.graph)));
    }
    graphs_.intern(graph_ = extras.graph);
    class_.clear();
    ids_.clear();
    inline_labels_.clear();
    is_open_ = true;
  }

  void set_class(std::string_view graph_class, std::uint64_t line) {
    if (!class_.empty()) {
      reading_.refuse(line, fmt::format("graph {} had the class {} further up; give it one class",
                                        quoted_excerpt(graph_), quoted_excerpt(class_)));
    }
    class_ = graph_class;
  }

  void end_graph() {
    if (!is_open_) return;
    for (const VertexName& lone : label_file_.unused_in(graph_)) {
      if (!ids_.find(lone)) add_vertex(lone, lone, "");
    }
    builder_.end_graph(graph_, line_, class_);
  }

  VertexId vertex_for(std::size_t side, const VertexName& name, std::string_view label) {
    const VertexName key = is_two_mode_ ? key_on_side(side, name) : name;
    const std::optional<VertexId> vertex = ids_.find(key);
    if (!vertex) {
      return add_vertex(key, name, label.empty() && is_two_mode_ ? kSideLabels[side] : label);
    }
    if (!label.empty() && builder_.vertex_label(label) != inline_labels_[*vertex]) {
      reading_.refuse(line_, fmt::format("vertex {} had another label than {}, or none, where it "
                                         "first came; give it one label",
                                         quoted_excerpt(name.text()), quoted_excerpt(label)));
    }
    return *vertex;
  }

  // A name that no vertex of the other side can have. It is valid until the next call.
  VertexName key_on_side(std::size_t side, const VertexName& name) {
    if (name.number < VertexName::kFirstWordCode / 2) {
      return {2 * name.number + static_cast<std::uint32_t>(side), {}};
    }
    key_.assign(kSideLabels[side]).append(name.text());
    return {VertexName::kWord, key_};
  }

  VertexId add_vertex(const VertexName& key, const VertexName& name, std::string_view text) {
    const LabelId label =
        text.empty() ? label_file_.label_of(graph_, name) : builder_.vertex_label(text);
    if (has_inline_labels_) inline_labels_.push_back(label);
    ids_.add(key);
    return builder_.add_vertex(label, name, line_);
  }

  Reading& reading_;
  GraphBuilder& builder_;
  bool names_graphs_;
  LabelFile label_file_;
  bool is_two_mode_;
  bool has_inline_labels_;
  Dictionary graphs_;
  bool is_open_ = false;
  std::string graph_;
  std::string class_;
  VertexIds ids_;
  std::string key_;
  std::vector<LabelId> inline_labels_;
  std::uint64_t line_ = 0;
};

// Holds the rows of a database until the end, as they may come in any order.
class RowsByGraph {
 public:
  void add(EdgeRow row, RowExtras extras) {
    for (std::string_view* const text :
         {&row.from.word, &row.to.word, &row.label, &extras.from_label, &extras.to_label,
          &extras.graph_class}) {
      if (!text->empty()) *text = texts_.text(texts_.intern(*text));
    }
    const std::uint32_t graph = graphs_.intern(extras.graph);
    extras.graph = graphs_.text(graph);
    rows_.resize(graphs_.size());
    rows_[graph].emplace_back(row, extras);
  }

  void pass_to(EdgeAssembler& assembler) {
    for (auto& rows : rows_) {
      for (const auto& [row, extras] : std::exchange(rows, {})) assembler.add(row, extras);
    }
  }

 private:
  Dictionary texts_;
  Dictionary graphs_;
  std::vector<std::vector<std::pair<EdgeRow, RowExtras>>> rows_;
};

}  // namespace

void read_edge_list(TextSource& source, Reading& reading) {
  const EdgeTable layout = survey_edge_table(source.peek(), reading);
  if (is_plain(layout) && reading.options.graph.listener == nullptr) {
    return read_plain_edge_list(source, layout, reading);
  }
  EdgeAssembler assembler(reading, layout);
  EdgeRowChecks checks(reading, layout);
  const bool regroups = layout.columns[Role::kGraph] && reading.options.graph.listener == nullptr;
  RowsByGraph held;
  reading.in_blocks<EdgeBlock>(
      [&](EdgeBlock& parsed) {
        return next_whole_rows(source, layout.table.separator, parsed.block);
      },
      [&](EdgeBlock& parsed) { parse_edge_rows(layout, parsed); },
      [&](const EdgeBlock& parsed) {
        checks.check(parsed.parser);
        const RowExtras none;
        for (std::size_t i = 0; i < parsed.rows.size(); ++i) {
          assembler.prefetch(std::span(parsed.rows).subspan(i));
          const RowExtras& extras = parsed.extras.empty() ? none : parsed.extras[i];
          regroups ? held.add(parsed.rows[i], extras) : assembler.add(parsed.rows[i], extras);
        }
      });
  held.pass_to(assembler);
  assembler.finish();
  checks.finish();
}

}  // namespace lode::internal
