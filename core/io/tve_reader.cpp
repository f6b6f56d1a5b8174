#include "core/io/tve_reader.h"

#include <fmt/core.h>

#include <charconv>

#include "core/base/error.h"
#include "core/io/fields.h"
#include "core/io/tve_lines.h"

namespace lode {
namespace {

using Kind = TveLines::Kind;

// A block on its way through the pipeline.
struct Slot {
  TextBlock block;
  TveLines lines;
  // The builder's ids of this slot's tokens, filled as they are first used.
  std::vector<LabelId> vertex_labels;
  std::vector<LabelId> edge_labels;
};

// How many vertex lines, or edge lines, had a label and how many had none.
struct LabelUse {
  std::uint64_t labelled = 0;
  std::uint64_t unlabelled = 0;
  std::uint64_t first_unlabelled_line = 0;
  LabelId no_label = 0;
};

// Turns parsed lines into graphs, in file order.
class Assembler {
 public:
  Assembler(const std::string& source, const GraphOptions& options)
      : source_(source), builder_(source, options) {}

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
    // A block that lacked its newline is the file's last line alone.
    if (slot.block.newline_added) unterminated_line_ = slot.block.first_line;
  }

  LoadedGraphs finish(const Parallel& parallel) && {
    end_graph();
    if (graphs_ == 0) {
      throw InputError(source_,
                       "there is no graph in it; a graph is a line 't # ID', and then lines 'v ID "
                       "LABEL' and 'e FROM TO LABEL'");
    }
    std::vector<std::string> warnings;
    if (graph_->name == "-1" && graph_->vertices == 0) {
      warnings.push_back(
          fmt::format("{}:{}: only exactly 't # -1' ends the input, so this line starts an empty "
                      "graph; change or remove it",
                      source_, graph_->line));
    }
    check_labels(vertices_, "vertex", warnings);
    check_labels(edges_, "edge", warnings);
    if (first_ignored_line_ != 0) {
      warnings.push_back(
          fmt::format("{}:{}: 't # -1' ends the input, so line {} and the rest were not read; "
                      "remove it to read them",
                      source_, end_line_, first_ignored_line_));
    }
    LoadedGraphs loaded = std::move(builder_).finish(parallel);
    loaded.warnings = std::move(warnings);
    return loaded;
  }

 private:
  struct OpenGraph {
    std::uint64_t line = 0;
    std::string name;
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
        refuse(slot.lines.texts(record)[0]);
    }
  }

  void begin_graph(std::span<const std::string> fields) {
    // Before a real header, "# t 1" was a comment after all.
    if (graph_ && graph_->comment_header && graph_->vertices == 0) graph_.reset();
    has_real_headers_ = true;
    open_graph();
    if (fields.empty()) return;
    if (fields[0] == "#") {
      if (fields.size() > 1) graph_->name = fields[1];
      return;
    }
    graph_->name = fields[0].starts_with('#') ? fields[0].substr(1) : fields[0];
    if (fields.size() > 1 && !fields[0].starts_with('#')) {
      graph_->first_number = whole_number(fields[0]);
      graph_->second_number = whole_number(fields[1]);
    }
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
    builder_.end_graph(graph_->name, graph_->line);
    ++graphs_;
  }

  void check_counts() {
    OpenGraph& graph = *graph_;
    const bool gives_id = graph.second_number == graph.vertices;
    const bool gives_counts =
        graph.first_number == graph.vertices && graph.second_number == graph.edges;
    // Where both readings fit, the file's earlier headers decide.
    if (gives_id && graph.degree_line == 0 && (headers_give_ids_ || !gives_counts)) {
      headers_give_ids_ = true;
      return;
    }
    if (gives_counts) {
      graph.name.clear();
      return;
    }
    if (gives_id) refuse_degree(graph.degree_line);
    throw InputError(
        source_, graph.line,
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
    const auto intern = [&](std::string_view text) { return builder_.vertex_label(text); };
    builder_.add_vertex(
        label_of(record, slot.lines.vertex_labels(), slot.vertex_labels, vertices_, intern), line_);
    ++graph_->vertices;
  }

  void add_edge(Slot& slot, const TveLines::Record& record) {
    const VertexId from = declared(slot.lines.name(record.first));
    const VertexId to = declared(slot.lines.name(record.second));
    const auto intern = [&](std::string_view text) { return builder_.edge_label(text); };
    builder_.add_edge(from, to,
                      label_of(record, slot.lines.edge_labels(), slot.edge_labels, edges_, intern),
                      line_);
    ++graph_->edges;
  }

  VertexId declared(const VertexName& name) const {
    if (const std::optional<VertexId> vertex = ids_.find(name)) return *vertex;
    refuse(
        fmt::format("the edge names vertex {}, which this graph has not declared; add a line 'v ID "
                    "LABEL' for it above",
                    quoted_excerpt(name.text())));
  }

  template <class Intern>
  LabelId label_of(const TveLines::Record& record, const TokenTable& tokens,
                   std::vector<LabelId>& known, LabelUse& use, const Intern& intern) const {
    if (record.label == TveLines::kMissing) {
      if (use.unlabelled++ == 0) {
        use.first_unlabelled_line = line_;
        use.no_label = intern(kNoLabel);
      }
      return use.no_label;
    }
    ++use.labelled;
    LabelId& label = known[record.label];
    if (label == TveLines::kMissing) label = intern(tokens.text(record.label));
    return label;
  }

  void check_labels(const LabelUse& use, std::string_view kind,
                    std::vector<std::string>& warnings) const {
    if (use.labelled == 0 || use.unlabelled == 0) return;
    if (use.first_unlabelled_line == unterminated_line_) {
      throw InputError(source_, unterminated_line_,
                       fmt::format("the file ends in the only {} without a label, so it looks cut "
                                   "off; copy it again, or complete the line",
                                   kind));
    }
    warnings.push_back(
        fmt::format("{}:{}: this {} has no label, though others do; {} in all got the label {}",
                    source_, use.first_unlabelled_line, kind, use.unlabelled, kNoLabel));
  }

  [[noreturn]] void refuse_degree(std::uint64_t line) const {
    throw InputError(source_, line,
                     "the vertex has more than an id and a label, and no header 't VERTICES EDGES' "
                     "announces a degree; put a label with spaces in double quotes");
  }

  [[noreturn]] void refuse(std::string_view message) const {
    throw InputError(source_, line_, message);
  }

  const std::string& source_;
  GraphBuilder builder_;
  VertexIds ids_;
  std::optional<OpenGraph> graph_;
  std::uint64_t graphs_ = 0;
  bool has_real_headers_ = false;
  bool headers_give_ids_ = false;
  LabelUse vertices_;
  LabelUse edges_;
  std::uint64_t line_ = 0;
  std::uint64_t end_line_ = 0;
  std::uint64_t first_ignored_line_ = 0;
  std::uint64_t unterminated_line_ = 0;
};

}  // namespace

LoadedGraphs read_tve(TextSource& source, const GraphOptions& options, const Parallel& parallel) {
  Assembler assembler(source.name(), options);
  std::vector<std::unique_ptr<Slot>> slots(parallel.pipeline_slots());
  parallel.pipeline(
      [&](std::size_t i) {
        if (!slots[i]) slots[i] = std::make_unique<Slot>();
        return source.next(slots[i]->block);
      },
      [&](std::size_t i) { slots[i]->lines.parse(slots[i]->block); },
      [&](std::size_t i) { assembler.add(*slots[i]); });
  slots.clear();
  return std::move(assembler).finish(parallel);
}

}  // namespace lode
