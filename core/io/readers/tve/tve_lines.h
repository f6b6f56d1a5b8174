#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/graph/graph_batch.h"
#include "core/io/streams/text_source.h"

namespace lode::internal {

// The part of reading t/v/e text that needs no context, so that blocks can be parsed in parallel.
// It puts vertices and edges into a GraphBatch, and sums the lines up in a few records, which are
// all that must be looked at in the order of the file.
class TveLines {
 public:
  enum class Kind : std::uint8_t {
    kVertices,  // On consecutive lines, with ids that count upwards from `low`.
    kVerticesWithDegrees,
    kEdges,   // On consecutive lines, with ends from `low` to `high`.
    kGraphs,  // Whole graphs of the plainest form, which nothing around them can affect.
    kHeader,
    kCommentHeader,  // "# t 1"
    kBareMark,       // "#" alone, which some programs put between graphs.
    kEnd,            // "t # -1"
    kOccurrences,    // "x ..." and "m ...", in mined patterns.
    kInvalid,
  };

  struct Record {
    Kind kind;
    std::uint32_t line;  // Counted from the first line of the block.
    // The record's items in the batch, or for the last six kinds its texts().
    GraphBatch::Range range;
    // Ids to pass to name().
    std::uint32_t low = 0;
    std::uint32_t high = 0;
    // Either all its items have a label or none has. For whole graphs, this is said of the edges.
    bool has_labels = true;
    bool has_classes = false;  // Whether any of its graphs has one.
  };

  // After "t # -1" it notes only the next line that has a meaning.
  void parse(const TextBlock& block, GraphBatch& batch);

  std::span<const Record> records() const { return records_; }
  // A header's fields after the "t", or what is wrong with an invalid line.
  std::span<const std::string> texts(const Record& record) const {
    return std::span(texts_).subspan(record.range.begin, record.range.size());
  }
  VertexName name(std::uint32_t id) const {
    if (id < VertexName::kFirstWordCode) return {id, {}};
    return {VertexName::kWord, texts_[id - VertexName::kFirstWordCode]};
  }

 private:
  class Cursor;
  using Label = std::optional<std::string_view>;

  // Most lines are "v NUMBER LABEL" or "e NUMBER NUMBER LABEL", with single spaces. Returns the
  // start of the next line, or null if this one needs parse_line().
  const char* parse_plain_line(const char* at, std::uint32_t line);
  void parse_line(Cursor& cursor, std::uint32_t line);
  void parse_vertex(Cursor& cursor, std::uint32_t line);
  void parse_edge(Cursor& cursor, std::uint32_t line);
  void parse_header(Cursor& cursor, std::uint32_t line);
  void parse_comment(Cursor& cursor, std::uint32_t line);
  std::uint32_t id_of(std::string_view field);
  void add_text(Kind kind, std::uint32_t line, std::string text);
  bool continues(Kind kind, std::uint32_t line, bool has_label) const;
  void add_vertex(Kind kind, std::uint32_t line, std::uint32_t id, Label label);
  void add_edge(std::uint32_t line, std::uint32_t from, std::uint32_t to, Label label);
  void fold_plain_graph();

  GraphBatch* batch_ = nullptr;
  std::vector<Record> records_;
  std::vector<std::string> texts_;
  bool has_ended_ = false;
};

}  // namespace lode::internal
