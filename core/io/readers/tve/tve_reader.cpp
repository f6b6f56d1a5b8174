#include "core/io/readers/readers.h"

#include <fmt/core.h>

#include <charconv>

#include "core/base/error.h"
#include "core/io/fields.h"
#include "core/io/readers/tve/tve_lines.h"
#include "core/io/readers/vertex_ids.h"

namespace lode::internal {
namespace {

using Kind = TveLines::Kind;

// A block on its way through the pipeline.
struct Slot {
  TextBlock block;
  TveLines lines;
  GraphBatch batch;
};

// How many vertex lines, or edge lines, had a label and how many had none.
struct LabelUse {
  std::uint64_t labelled = 0;
  std::uint64_t unlabelled = 0;
  std::uint64_t first_unlabelled_line = 0;
};

// Turns parsed lines into graphs, in file order.
class Assembler {
 public:
  explicit Assembler(Reading& reading) : reading_(reading), builder_(reading.builder) {}

  void add(Slot& slot, double batches_left) {
    if (end_line_ == 0) builder_.begin_batch(slot.batch, batches_left);
    for (const TveLines::Record& record : slot.lines.records()) {
      line_ = slot.block.first_line + record.line;
      if (end_line_ != 0) {
        if (first_ignored_line_ == 0 && record.kind != Kind::kEnd &&
            record.kind != Kind::kBareMark) {
          first_ignored_line_ = line_;
        }
        continue;
      }
      add(slot, record);
    }
  }

  void finish(std::uint64_t unterminated_line) {
    end_graph();
    if (!graph_) {
      reading_.refuse(0,
                      "there is no graph in it; a graph is a line 't # ID', and then lines 'v ID "
                      "LABEL' and 'e FROM TO LABEL'");
    }
    if (graph_->name == "-1" && graph_->vertices == 0) {
      reading_.warn(graph_->line,
                    "only exactly 't # -1' ends the input, so this line starts an empty graph; "
                    "change or remove it");
    }
    check_labels(vertices_, "vertex", unterminated_line);
    check_labels(edges_, "edge", unterminated_line);
    builder_.loaded().must_be_last = end_line_ != 0;
    if (first_ignored_line_ != 0) {
      reading_.warn(end_line_, fmt::format("'t # -1' ends the input, so line {} and the rest were "
                                           "not read; remove it to read them",
                                           first_ignored_line_));
    }
  }

 private:
  struct OpenGraph {
    std::uint64_t line = 0;
    std::string name;
    std::string graph_class;
    std::optional<PatternFacts> facts;
    bool comment_header = false;
    // "t A B" is either "t ID VERTICES" or "t VERTICES EDGES".
    std::optional<std::uint64_t> first_number;
    std::optional<std::uint64_t> second_number;
    std::uint64_t degree_line = 0;  // The first vertex line that ends in a further number.
    std::uint64_t vertices = 0;
    std::uint64_t edges = 0;
  };

  void add(Slot& slot, const TveLines::Record& record) {
    switch (record.kind) {
      case Kind::kVertices:
      case Kind::kVerticesWithDegrees:
        return add_vertices(slot, record);
      case Kind::kEdges:
        return add_edges(slot, record);
      case Kind::kGraphs:
        return add_graphs(slot.batch, record);
      case Kind::kHeader:
        return begin_graph(slot.lines.texts(record));
      case Kind::kCommentHeader:
        return begin_commented_graph(slot.lines.texts(record)[0]);
      case Kind::kBareMark:
        mark_line_ = has_real_headers_ ? 0 : line_;
        return;
      case Kind::kEnd:
        end_line_ = line_;
        return;
      case Kind::kOccurrences:
        return;
      case Kind::kInvalid:
        reading_.reject(line_, slot.lines.texts(record)[0]);
    }
  }

  void meet_real_header() {
    // If a real header follows "# t 1" before any vertex does, that line was only a comment.
    if (graph_ && graph_->comment_header && graph_->vertices == 0) graph_.reset();
    has_real_headers_ = true;
  }

  // A header always follows these graphs.
  void add_graphs(GraphBatch& batch, const TveLines::Record& record) {
    meet_real_header();
    end_graph();
    graph_.reset();
    builder_.add_graphs(batch, record.range, record.has_classes);
    const GraphBatch::WholeGraph& first = batch.graphs[record.range.begin];
    const GraphBatch::WholeGraph& last = batch.graphs[record.range.end - 1];
    count_labels(true, last.vertices.end - first.vertices.begin, vertices_);
    line_ = batch.first_line + first.first_edge_line;
    count_labels(record.has_labels, last.edges.end - first.edges.begin, edges_);
  }

  void begin_graph(std::span<const std::string> fields) {
    meet_real_header();
    open_graph();
    if (fields.empty()) return;
    if (fields[0] == "#") {
      if (fields.size() > 1) {
        graph_->name = fields[1];
        take_support_and_class(fields.subspan(2));
      }
      return;
    }
    graph_->name = fields[0].starts_with('#') ? fields[0].substr(1) : fields[0];
    if (fields.size() > 1 && !fields[0].starts_with('#')) {
      graph_->first_number = whole_number(fields[0]);
      graph_->second_number = whole_number(fields[1]);
    }
  }

  void take_support_and_class(std::span<const std::string> fields) {
    if (fields.size() > 1 && fields[0] == "*" && whole_number(fields[1])) {
      graph_->facts = {*whole_number(fields[1])};
      fields = fields.subspan(2);
    }
    if (fields.size() == 1) graph_->graph_class = fields[0];
  }

  void begin_commented_graph(const std::string& name) {
    if (has_real_headers_) return;
    open_graph();
    graph_->name = name;
    graph_->comment_header = true;
  }

  void open_graph() {
    end_graph();
    graph_ = OpenGraph{.line = line_};
    ids_.clear();
    mark_line_ = 0;
  }

  void end_graph() {
    if (!graph_) return;
    if (graph_->second_number) check_counts();
    if (graph_->facts) builder_.describe_pattern(*graph_->facts);
    builder_.end_graph(graph_->name, graph_->line, graph_->graph_class);
  }

  void check_counts() {
    OpenGraph& graph = *graph_;
    const bool gives_id = graph.second_number == graph.vertices;
    const bool gives_counts =
        graph.first_number == graph.vertices && graph.second_number == graph.edges;
    // If "t A B" fits both of its meanings, it is read as the file's earlier headers were.
    if (gives_id && graph.degree_line == 0 && (headers_give_ids_ || !gives_counts)) {
      headers_give_ids_ = true;
      return;
    }
    if (gives_counts) {
      graph.name.clear();
      return;
    }
    if (gives_id) refuse_degree(graph.degree_line);
    reading_.refuse(
        graph.line,
        fmt::format("the header is neither 't ID VERTICES' nor 't VERTICES EDGES' for the {} "
                    "vertices and {} edges "
                    "that follow; check that the file is not cut off, or write 't # ID'",
                    graph.vertices, graph.edges));
  }

  // A bare '#' is a comment, unless the vertices after it start again.
  bool follows_parting_mark(const VertexName& name) {
    const std::uint64_t line = std::exchange(mark_line_, 0);
    if (line == 0) return false;
    has_parting_marks_ = has_parting_marks_ || ids_.find(name).has_value();
    if (has_parting_marks_ || graph_->edges == 0 || std::exchange(has_doubted_mark_, true)) {
      return has_parting_marks_;
    }
    return reading_.choose(
               line, "this '#'",
               {{Evidence::kPlausible, "a comment", "it some text"},
                {Evidence::kPlausible, "the start of a graph", "'t #' in its place"}}) == 1;
  }

  void add_vertices(Slot& slot, const TveLines::Record& record) {
    if (!graph_ || follows_parting_mark(slot.lines.name(record.low))) open_graph();
    if (record.kind == Kind::kVerticesWithDegrees) {
      if (!graph_->second_number) refuse_degree(line_);
      if (graph_->degree_line == 0) graph_->degree_line = line_;
    }
    count_labels(record.has_labels, record.range.size(), vertices_);
    graph_->vertices += record.range.size();
    if (ids_.add_consecutive(slot.lines.name(record.low), record.range.size())) {
      return builder_.add_vertices(slot.batch, record.range, record.low, line_);
    }
    for (std::uint32_t i = 0; i < record.range.size(); ++i, ++line_) {
      const VertexName name = slot.lines.name(record.low + i);
      if (!ids_.add(name)) {
        refuse(fmt::format(
            "vertex {} is declared twice in one graph; give it another id, or start the "
            "next graph with 't # ID'",
            quoted_excerpt(name.text())));
      }
      builder_.add_vertex(slot.batch.vertex_labels.ids[slot.batch.labels[record.range.begin + i]],
                          name, line_);
    }
  }

  void add_edges(Slot& slot, const TveLines::Record& record) {
    count_labels(record.has_labels, record.range.size(), edges_);
    mark_line_ = 0;
    if (const auto first = ids_.first_of_consecutive(record.low, record.high)) {
      builder_.add_edges(slot.batch, record.range, *first, line_);
    } else {
      for (std::uint32_t i = record.range.begin; i < record.range.end; ++i, ++line_) {
        const Edge& edge = slot.batch.edges[i];
        const VertexId from = declared(slot.lines.name(edge.from));
        const VertexId to = declared(slot.lines.name(edge.to));
        builder_.add_edge(from, to, slot.batch.edge_labels.ids[edge.label], line_);
      }
    }
    graph_->edges += record.range.size();
  }

  [[gnu::always_inline]] VertexId declared(const VertexName& name) const {
    if (const std::optional<VertexId> vertex = ids_.find(name)) return *vertex;
    refuse_undeclared(name);
  }

  [[noreturn]] void refuse_undeclared(const VertexName& name) const {
    refuse(
        fmt::format("the edge names vertex {}, which this graph has not declared; add a line 'v ID "
                    "LABEL' for it above",
                    quoted_excerpt(name.text())));
  }

  void count_labels(bool are_given, std::uint64_t count, LabelUse& use) const {
    if (!are_given && use.unlabelled == 0) use.first_unlabelled_line = line_;
    (are_given ? use.labelled : use.unlabelled) += count;
  }

  void check_labels(const LabelUse& use, std::string_view kind,
                    std::uint64_t unterminated_line) const {
    if (use.labelled == 0 || use.unlabelled == 0) return;
    if (use.first_unlabelled_line == unterminated_line) {
      reading_.refuse(unterminated_line,
                      fmt::format("the file ends in the only {} without a label, so it looks cut "
                                  "off; copy it again, or complete the line",
                                  kind));
    }
    reading_.warn(use.first_unlabelled_line,
                  fmt::format("this {} has no label, though others do; {} in all got the label {}",
                              kind, use.unlabelled, kNoLabel));
  }

  [[noreturn]] void refuse_degree(std::uint64_t line) const {
    reading_.refuse(line,
                    "the vertex has more than an id and a label, and no header 't VERTICES EDGES' "
                    "announces a degree; put a label with spaces in double quotes");
  }

  [[noreturn]] void refuse(std::string_view message) const { reading_.refuse(line_, message); }

  Reading& reading_;
  GraphBuilder& builder_;
  VertexIds ids_;
  std::optional<OpenGraph> graph_;

  bool has_real_headers_ = false;
  bool headers_give_ids_ = false;
  bool has_parting_marks_ = false;
  bool has_doubted_mark_ = false;
  std::uint64_t mark_line_ = 0;  // Of a bare '#' that no vertex has followed yet.
  LabelUse vertices_;
  LabelUse edges_;
  std::uint64_t line_ = 0;
  std::uint64_t end_line_ = 0;
  std::uint64_t first_ignored_line_ = 0;
};

}  // namespace

void read_tve(TextSource& source, Reading& reading) {
  Assembler assembler(reading);
  reading.in_batches<Slot>(
      source, [&](TextBlock& block) { return source.next(block); },
      [](Slot& slot) { slot.lines.parse(slot.block, slot.batch); },
      [&](Slot& slot, double batches_left) { assembler.add(slot, batches_left); });
  assembler.finish(source.unterminated_line());
}

}  // namespace lode::internal
