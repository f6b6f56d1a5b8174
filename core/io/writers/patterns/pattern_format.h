#pragma once

#include <string>
#include <vector>

#include "core/io/streams/text_buffer.h"
#include "core/pattern/class_query.h"
#include "core/pattern/sink.h"

namespace lode::internal {

enum class PatternFormat { kGspan, kJsonLines, kCsv };

// What is told of each pattern, beside its shape and support.
struct PatternDetails {
  // Otherwise the graphs that hold a pattern are used only for its class figures.
  bool lists_graphs = true;
  bool whole_rings = false;
  bool has_classes = true;  // If the graphs have any.
  const ClassSplit* tested = nullptr;
};

// How patterns are spelled in one format. A record is an opening, an id and a body; the id is
// left to the writer, which alone knows a pattern's place in the file. Shared by all threads.
class PatternSyntax {
 public:
  // `graphs` must outlive this object.
  PatternSyntax(PatternFormat format, const GraphSet& graphs, const PatternDetails& details = {});

  // What stands before the first record.
  std::string header() const;

  std::string_view opening() const { return json_ ? R"({"id":)" : is_table_ ? "" : "t # "; }

  std::string_view record_end() const { return json_ || is_table_ ? "\n" : "\n\n"; }

  void append_vertex(VertexId vertex, LabelId label, TextBuffer& text) const;
  void append_edge(VertexId from, VertexId to, LabelId label, TextBuffer& text) const;
  // `vertices` and `edges` are made by the two functions above.
  void append_body(const FoundPattern& found, std::string_view vertices, std::string_view edges,
                   TextBuffer& text) const;

  // The parts of a body that follow the edges.
  void append_graphs(std::span<const GraphId> graphs, TextBuffer& text) const;
  void append_embeddings(std::span<const std::uint32_t> embeddings, std::size_t vertices,
                         TextBuffer& text) const;

 private:
  void append_row(const FoundPattern& found, TextBuffer& text) const;
  void append_test(std::span<const GraphId> graphs, TextBuffer& text) const;
  void append_class_support(std::span<const GraphId> graphs, TextBuffer& text) const;
  std::string quote(std::string_view text) const;
  void append_graph_name(GraphId graph, TextBuffer& text) const;

  bool json_;
  bool is_table_;
  PatternDetails details_;
  std::vector<std::uint64_t> class_sizes_;
  const GraphSet* graphs_;
  std::vector<std::string> vertex_labels_;
  std::vector<std::string> edge_labels_;
};

// Formats the bodies of records for one thread. A pattern usually differs from the one before only
// in its last edges, so the text of the edges that they have in common is reused.
class PatternFormatter {
 public:
  explicit PatternFormatter(const PatternSyntax& syntax) : syntax_(&syntax) {}

  void append_body(const FoundPattern& found, TextBuffer& text);

 private:
  struct Sizes {
    std::size_t vertices;
    std::size_t edges;
  };

  const PatternSyntax* syntax_;
  std::vector<CodeEdge> code_;
  // The lengths of the vertex text and the edge text after each edge of code_.
  std::vector<Sizes> sizes_;
  TextBuffer vertices_;
  TextBuffer edges_;
};

}  // namespace lode::internal
