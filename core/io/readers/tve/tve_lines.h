#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/base/raw_vector.h"
#include "core/io/readers/token_table.h"
#include "core/io/readers/vertex_ids.h"
#include "core/io/streams/text_source.h"

namespace lode::internal {

// The part of reading t/v/e text that needs no context, so that blocks can be parsed in parallel.
// One object serves many blocks, and its token tables keep their ids from one to the next.
class TveLines {
 public:
  enum class Kind : std::uint8_t {
    kVertex,
    kVertexWithDegree,
    kEdge,
    kHeader,
    kCommentHeader,  // "# t 1"
    kEnd,            // "t # -1"
    kOccurrences,    // "x ..." and "m ...", in mined patterns.
    kInvalid,
  };

  static constexpr std::uint32_t kMissing = UINT32_MAX;

  struct Record {
    Kind kind;
    std::uint32_t line;  // Counted from the first line of the block.
    // For a vertex or an edge, `first` and `second` are ids to pass to name(). For other kinds,
    // they delimit the record's texts().
    std::uint32_t first;
    std::uint32_t second;
    std::uint32_t label;  // An id in the table of vertex labels or of edge labels, or kMissing.
  };

  void parse(const TextBlock& block);

  std::span<const Record> records() const { return records_; }
  // A header's fields after the "t", or what is wrong with an invalid line.
  std::span<const std::string> texts(const Record& record) const {
    return std::span(texts_).subspan(record.first, record.second - record.first);
  }
  VertexName name(std::uint32_t id) const {
    if (id < kFirstWord) return {id, {}};
    return {VertexName::kWord, texts_[id - kFirstWord]};
  }
  const TokenTable& vertex_labels() const { return vertex_labels_; }
  const TokenTable& edge_labels() const { return edge_labels_; }

 private:
  static constexpr std::uint32_t kFirstWord = 1U << 31;

  class Cursor;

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

  RawVector<Record> records_;
  std::vector<std::string> texts_;
  TokenTable vertex_labels_;
  TokenTable edge_labels_;
};

}  // namespace lode::internal
