#include "core/io/readers/tve/tve_lines.h"

#include <fmt/core.h>

#include <optional>

#include "core/base/error.h"
#include "core/io/fields.h"

namespace lode::internal {
namespace {

// What is wrong with a line. Blocks are parsed in parallel, so the fault is only recorded here. It
// becomes an error when the lines are assembled in order, and the first fault is thus reported.
struct Malformed {
  std::string message;
};

bool starts_comment(std::string_view field) {
  return field[0] == '#' || field[0] == '%' || field.starts_with("//");
}

// Steps over a space and the digits after it. Returns whether VertexName takes them for a number.
[[gnu::always_inline]] inline bool take_number(const char*& at, std::uint32_t& number) {
  if (*at != ' ') return false;
  const char* const start = ++at;
  std::uint64_t value = 0;
  for (; *at >= '0' && *at <= '9'; ++at) value = 10 * value + static_cast<std::uint32_t>(*at - '0');
  number = static_cast<std::uint32_t>(value);
  return VertexName::is_plain_number({start, at}, value);
}

}  // namespace

// Walks the fields of a line. It needs no bound, as every line ends in "\n".
class TveLines::Cursor {
 public:
  explicit Cursor(const char* start) : line_start_(start), at_(start) {}

  // Returns the next field with any quotes left on, or an empty text at the end of the line.
  std::string_view raw_field() {
    while (is_blank(*at_) && *at_ != '\n') ++at_;
    const char* const start = at_;
    while (!is_blank(*at_)) ++at_;
    return {start, at_};
  }

  // Returns the next field without its quotes. The text is valid until the next call.
  std::optional<std::string_view> field() {
    const std::string_view raw = raw_field();
    if (raw.empty()) return std::nullopt;
    return raw[0] == '"' ? quoted_field(raw.data()) : raw;
  }

  // Steps past the end of the line.
  const char* next_line() {
    while (*at_ != '\n') ++at_;
    return at_ + 1;
  }

  [[noreturn]] void refuse(std::string_view cause, std::string_view remedy) {
    std::string_view line(line_start_, next_line() - 1);
    if (line.ends_with('\r')) line.remove_suffix(1);
    throw Malformed{fmt::format("{} {}; {}", quoted_excerpt(line), cause, remedy)};
  }

 private:
  std::string_view quoted_field(const char* start) {
    at_ = start + 1;
    while (*at_ != '"' && *at_ != '\n') at_ += *at_ == '\\' && at_[1] != '\n' ? 2 : 1;
    if (*at_ != '"' || !is_blank(*++at_) || !from_json_string({start, at_}, unquoted_)) {
      refuse("has a broken quoted field",
             R"(close the quote, and write \" and \\ for " and \ in it)");
    }
    return unquoted_;
  }

  const char* line_start_;
  const char* at_;
  std::string unquoted_;
};

void TveLines::parse(const TextBlock& block, GraphBatch& batch) {
  batch_ = &batch;
  records_.clear();
  texts_.clear();
  has_ended_ = false;
  const char* const end = block.text.data() + block.text.size();
  std::uint32_t line = 0;
  for (const char* start = block.text.data(); start != end; ++line) {
    if (has_ended_ && records_.back().kind != Kind::kEnd) return;
    if (const char* const next = parse_plain_line(start, line)) {
      start = next;
      continue;
    }
    Cursor cursor(start);
    try {
      parse_line(cursor, line);
    } catch (Malformed& malformed) {
      add_text(Kind::kInvalid, line, std::move(malformed.message));
    }
    start = cursor.next_line();
  }
}

inline bool TveLines::continues(Kind kind, std::uint32_t line, bool has_label) const {
  if (records_.empty()) return false;
  const Record& last = records_.back();
  return last.kind == kind && last.line + last.range.size() == line && last.has_labels == has_label;
}

[[gnu::always_inline]] inline void TveLines::add_vertex(Kind kind, std::uint32_t line,
                                                        std::uint32_t id, Label label) {
  if (!continues(kind, line, label.has_value()) || id != records_.back().high + 1 ||
      id >= VertexName::kFirstWordCode) {
    const auto at = static_cast<std::uint32_t>(batch_->labels.size());
    records_.push_back({kind, line, {at, at}, id, id, label.has_value()});
  }
  if (has_ended_) return;
  ++records_.back().range.end;
  records_.back().high = id;
  batch_->labels.push_back(batch_->vertex_labels.table.intern(label.value_or(GraphBatch::kAbsent)));
}

[[gnu::always_inline]] inline void TveLines::add_edge(std::uint32_t line, std::uint32_t from,
                                                      std::uint32_t to, Label label) {
  if (!continues(Kind::kEdges, line, label.has_value())) {
    const auto at = static_cast<std::uint32_t>(batch_->edges.size());
    records_.push_back({Kind::kEdges, line, {at, at}, from, from, label.has_value()});
  }
  if (has_ended_) return;
  Record& record = records_.back();
  ++record.range.end;
  record.low = std::min(record.low, std::min(from, to));
  record.high = std::max(record.high, std::max(from, to));
  batch_->edges.push_back(
      {from, to, batch_->edge_labels.table.intern(label.value_or(GraphBatch::kAbsent))});
}

inline const char* TveLines::parse_plain_line(const char* at, std::uint32_t line) {
  const char tag = *at++;
  std::uint32_t first = 0;
  std::uint32_t second = 0;
  if ((tag != 'e' && tag != 'v') || !take_number(at, first) ||
      (tag == 'e' && !take_number(at, second)) || *at != ' ') {
    return nullptr;
  }
  const char* const start = ++at;
  while (!is_blank(*at)) ++at;
  const std::string_view label(start, at);
  if (*at == '\r') ++at;
  if (*at != '\n' || label.empty() || label[0] == '"') return nullptr;
  if (tag == 'e') {
    add_edge(line, first, second, label);
  } else {
    add_vertex(Kind::kVertices, line, first, label);
  }
  return at + 1;
}

inline void TveLines::parse_line(Cursor& cursor, std::uint32_t line) {
  const std::string_view tag = cursor.raw_field();
  if (tag.empty()) return;
  constexpr char kLowerCaseBit = 0x20;
  const int letter = tag.size() == 1 ? tag[0] | kLowerCaseBit : 0;
  if (letter == 'e' || letter == 'u') {
    parse_edge(cursor, line);
  } else if (letter == 'v') {
    parse_vertex(cursor, line);
  } else if (letter == 't') {
    parse_header(cursor, line);
  } else if (letter == 'x' || letter == 'm') {
    records_.push_back({Kind::kOccurrences, line, {}});
  } else if (tag == "#") {
    parse_comment(cursor, line);
  } else if (!starts_comment(tag)) {
    cursor.refuse("is not a line of t/v/e text",
                  "write 't # ID', 'v ID LABEL' or 'e FROM TO LABEL', or start a comment with '#'");
  }
}

inline void TveLines::parse_vertex(Cursor& cursor, std::uint32_t line) {
  const auto name = cursor.field();
  if (!name) {
    cursor.refuse("has no vertex id", "write 'v ID LABEL', or check that the file is not cut off");
  }
  const std::uint32_t id = id_of(*name);
  const auto label = cursor.field();
  Kind kind = Kind::kVertices;
  std::string_view extra = cursor.raw_field();
  if (!extra.empty() && VertexName::of(extra).number != VertexName::kWord) {
    kind = Kind::kVerticesWithDegrees;
    extra = cursor.raw_field();
  }
  if (!extra.empty() && !starts_comment(extra)) {
    cursor.refuse("has more than an id and a label", "put a label with spaces in double quotes");
  }
  add_vertex(kind, line, id, label);
}

inline void TveLines::parse_edge(Cursor& cursor, std::uint32_t line) {
  const auto end_id = [&] {
    const auto name = cursor.field();
    if (!name) {
      cursor.refuse("does not name two vertices",
                    "write 'e FROM TO LABEL', or check that the file is not cut off");
    }
    return id_of(*name);
  };
  const std::uint32_t from = end_id();
  const std::uint32_t to = end_id();
  const auto label = cursor.field();
  if (const std::string_view extra = cursor.raw_field(); !extra.empty() && !starts_comment(extra)) {
    cursor.refuse("has more than two vertices and a label",
                  "put a label with spaces in double quotes");
  }
  add_edge(line, from, to, label);
}

void TveLines::parse_header(Cursor& cursor, std::uint32_t line) {
  const auto first = static_cast<std::uint32_t>(texts_.size());
  while (const auto field = cursor.field()) texts_.emplace_back(*field);
  const bool ends = texts_.size() == first + 2 && texts_[first] == "#" && texts_.back() == "-1";
  if (!ends) fold_plain_graph();
  has_ended_ = has_ended_ || ends;
  records_.push_back({ends ? Kind::kEnd : Kind::kHeader,
                      line,
                      {first, static_cast<std::uint32_t>(texts_.size())}});
}

// Called when a header ends a graph. If the last records are "t # NAME [CLASS]", one run of
// vertices and at most one run of edges between them, they become part of a record of whole graphs.
void TveLines::fold_plain_graph() {
  const bool has_edges = !records_.empty() && records_.back().kind == Kind::kEdges;
  const std::size_t count = has_edges ? 3 : 2;
  if (records_.size() < count) return;
  const Record header = records_[records_.size() - count];
  const Record vertices = records_[records_.size() - count + 1];
  const auto edge_count = static_cast<std::uint32_t>(batch_->edges.size());
  const Record edges =
      has_edges ? records_.back() : Record{Kind::kEdges, vertices.line, {edge_count, edge_count},
                                           vertices.low, vertices.low,  vertices.has_labels};
  if (header.kind != Kind::kHeader || vertices.kind != Kind::kVertices ||
      vertices.low >= VertexName::kFirstWordCode || edges.low < vertices.low ||
      edges.high > vertices.high || !vertices.has_labels) {
    return;
  }
  const std::span<const std::string> fields = texts(header);
  if (fields.size() < 2 || fields.size() > 3 || fields[0] != "#" || fields[1].empty()) return;

  for (std::uint32_t i = edges.range.begin; vertices.low != 0 && i < edges.range.end; ++i) {
    batch_->edges[i].from -= vertices.low;
    batch_->edges[i].to -= vertices.low;
  }
  const auto name_at = static_cast<std::uint32_t>(batch_->names.size());
  batch_->names += fields[1];
  const bool has_class = fields.size() == 3;
  const auto graph = static_cast<std::uint32_t>(batch_->graphs.size());
  batch_->graphs.push_back({vertices.range,
                            edges.range,
                            {name_at, static_cast<std::uint32_t>(batch_->names.size())},
                            vertices.low,
                            batch_->classes.intern(has_class ? fields[2] : GraphBatch::kAbsent),
                            edges.line});
  records_.resize(records_.size() - count);
  if (records_.empty() || records_.back().kind != Kind::kGraphs ||
      (has_edges && records_.back().has_labels != edges.has_labels)) {
    records_.push_back({Kind::kGraphs, header.line, {graph, graph}, 0, 0, edges.has_labels});
  }
  ++records_.back().range.end;
  records_.back().has_classes = records_.back().has_classes || has_class;
}

void TveLines::parse_comment(Cursor& cursor, std::uint32_t line) {
  const std::string_view word = cursor.raw_field();
  // One at the start of the text parts nothing.
  const bool is_first = line == 0 && batch_->first_line == 1;
  if (word.empty() && !has_ended_ && !is_first) records_.push_back({Kind::kBareMark, line, {}});
  if (word != "t") return;
  const std::string_view id = cursor.raw_field();
  const bool is_number =
      !id.empty() && id.find_first_not_of("-0123456789") == std::string_view::npos;
  if (is_number) add_text(Kind::kCommentHeader, line, std::string(id));
}

inline std::uint32_t TveLines::id_of(std::string_view field) {
  if (const VertexName name = VertexName::of(field); name.number != VertexName::kWord) {
    return name.number;
  }
  texts_.emplace_back(field);
  return VertexName::kFirstWordCode + static_cast<std::uint32_t>(texts_.size() - 1);
}

void TveLines::add_text(Kind kind, std::uint32_t line, std::string text) {
  const auto index = static_cast<std::uint32_t>(texts_.size());
  texts_.push_back(std::move(text));
  records_.push_back({kind, line, {index, index + 1}});
}

}  // namespace lode::internal
