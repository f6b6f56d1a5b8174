#include "core/io/readers/readers.h"

#include <fmt/core.h>

#include <charconv>

#include "core/base/error.h"
#include "core/io/fields.h"
#include "core/io/readers/tve/tve_lines.h"

namespace lode::internal {
namespace {

using Kind = TveLines::Kind;

// A block on its way through the pipeline.
struct Slot {
  TextBlock block;
  TveLines lines;
  // These map the label ids of this slot's token tables to the builder's. An entry is filled when
  // its label is first used.
  std::vector<LabelId> vertex_labels;
  std::vector<LabelId> edge_labels;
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

  void add(Slot& slot) {
    slot.vertex_labels.resize(slot.lines.vertex_labels().size(), TveLines::kMissing);
    slot.edge_labels.resize(slot.lines.edge_labels().size(), TveLines::kMissing);
    for (const TveLines::Record& record : slot.lines.records()) {
      line_ = slot.block.first_line + record.line;
      if (end_line_ != 0) {
        if (first_ignored_line_ == 0 && record.kind != Kind::kEnd) first_ignored_line_ = line_;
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
      case Kind::kVertex:
      case Kind::kVertexWithDegree:
        return add_vertex(slot, record);
      case Kind::kEdge:
        return add_edge(slot, record);
      case Kind::kHeader:
        return begin_graph(slot.lines.texts(record));
      case Kind::kCommentHeader:
        return begin_commented_graph(slot.lines.texts(record)[0]);
      case Kind::kEnd:
        end_line_ = line_;
        return;
      case Kind::kOccurrences:
        return;
      case Kind::kInvalid:
        reading_.reject(line_, slot.lines.texts(record)[0]);
    }
  }

  void begin_graph(std::span<const std::string> fields) {
    // If a real header follows "# t 1" before any vertex does, that line was only a comment.
    if (graph_ && graph_->comment_header && graph_->vertices == 0) graph_.reset();
    has_real_headers_ = true;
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

  void add_vertex(Slot& slot, const TveLines::Record& record) {
    if (!graph_) open_graph();
    if (record.kind == Kind::kVertexWithDegree) {
      if (!graph_->second_number) refuse_degree(line_);
      if (graph_->degree_line == 0) graph_->degree_line = line_;
    }
    const VertexName name = slot.lines.name(record.first);
    if (!ids_.add(name)) {
      refuse(
          fmt::format("vertex {} is declared twice in one graph; give it another id, or start the "
                      "next graph with 't # ID'",
                      quoted_excerpt(name.text())));
    }
    builder_.add_vertex(lacks_label(record, vertices_)
                            ? builder_.no_vertex_label()
                            : label_of(record.label, slot.lines.vertex_labels(), slot.vertex_labels,
                                       &GraphBuilder::vertex_label),
                        name, line_);
    ++graph_->vertices;
  }

  void add_edge(Slot& slot, const TveLines::Record& record) {
    const VertexId from = declared(slot.lines.name(record.first));
    const VertexId to = declared(slot.lines.name(record.second));
    builder_.add_edge(from, to,
                      lacks_label(record, edges_)
                          ? builder_.no_edge_label()
                          : label_of(record.label, slot.lines.edge_labels(), slot.edge_labels,
                                     &GraphBuilder::edge_label),
                      line_);
    ++graph_->edges;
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

  bool lacks_label(const TveLines::Record& record, LabelUse& use) const {
    const bool lacks = record.label == TveLines::kMissing;
    if (!lacks) ++use.labelled;
    if (lacks && use.unlabelled++ == 0) use.first_unlabelled_line = line_;
    return lacks;
  }

  LabelId label_of(std::uint32_t token, const TokenTable& tokens, std::vector<LabelId>& known,
                   LabelId (GraphBuilder::*intern)(std::string_view)) const {
    LabelId& label = known[token];
    if (label == TveLines::kMissing) label = (builder_.*intern)(tokens.text(token));
    return label;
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
  LabelUse vertices_;
  LabelUse edges_;
  std::uint64_t line_ = 0;
  std::uint64_t end_line_ = 0;
  std::uint64_t first_ignored_line_ = 0;
};

}  // namespace

void read_tve(TextSource& source, Reading& reading) {
  Assembler assembler(reading);
  reading.in_blocks<Slot>([&](Slot& slot) { return source.next(slot.block); },
                          [](Slot& slot) { slot.lines.parse(slot.block); },
                          [&](Slot& slot) { assembler.add(slot); });
  assembler.finish(source.unterminated_line());
}

}  // namespace lode::internal
