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

void TveLines::parse(const TextBlock& block) {
  records_.clear();
  texts_.clear();
  const char* const end = block.text.data() + block.text.size();
  std::uint32_t line = 0;
  for (const char* start = block.text.data(); start != end; ++line) {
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

inline const char* TveLines::parse_plain_line(const char* at, std::uint32_t line) {
  const char tag = *at++;
  Record record{tag == 'e' ? Kind::kEdge : Kind::kVertex, line, 0, 0, 0};
  if ((tag != 'e' && tag != 'v') || !take_number(at, record.first) ||
      (tag == 'e' && !take_number(at, record.second)) || *at != ' ') {
    return nullptr;
  }
  const char* const start = ++at;
  while (!is_blank(*at)) ++at;
  const std::string_view label(start, at);
  if (*at == '\r') ++at;
  if (*at != '\n' || label.empty() || label[0] == '"') return nullptr;
  record.label = (tag == 'e' ? edge_labels_ : vertex_labels_).intern(label);
  records_.push_back(record);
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
    records_.push_back({Kind::kOccurrences, line, 0, 0, kMissing});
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
  Record record{Kind::kVertex, line, id, 0, label ? vertex_labels_.intern(*label) : kMissing};
  std::string_view extra = cursor.raw_field();
  if (!extra.empty() && VertexName::of(extra).number != VertexName::kWord) {
    record.kind = Kind::kVertexWithDegree;
    extra = cursor.raw_field();
  }
  if (!extra.empty() && !starts_comment(extra)) {
    cursor.refuse("has more than an id and a label", "put a label with spaces in double quotes");
  }
  records_.push_back(record);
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
  const Record record{Kind::kEdge, line, from, to, label ? edge_labels_.intern(*label) : kMissing};
  if (const std::string_view extra = cursor.raw_field(); !extra.empty() && !starts_comment(extra)) {
    cursor.refuse("has more than two vertices and a label",
                  "put a label with spaces in double quotes");
  }
  records_.push_back(record);
}

void TveLines::parse_header(Cursor& cursor, std::uint32_t line) {
  const std::size_t first = texts_.size();
  while (const auto field = cursor.field()) texts_.emplace_back(*field);
  const bool ends = texts_.size() == first + 2 && texts_[first] == "#" && texts_.back() == "-1";
  records_.push_back({ends ? Kind::kEnd : Kind::kHeader, line, static_cast<std::uint32_t>(first),
                      static_cast<std::uint32_t>(texts_.size()), kMissing});
}

void TveLines::parse_comment(Cursor& cursor, std::uint32_t line) {
  if (cursor.raw_field() != "t") return;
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
  return kFirstWord + static_cast<std::uint32_t>(texts_.size() - 1);
}

void TveLines::add_text(Kind kind, std::uint32_t line, std::string text) {
  const auto index = static_cast<std::uint32_t>(texts_.size());
  texts_.push_back(std::move(text));
  records_.push_back({kind, line, index, index + 1, kMissing});
}

}  // namespace lode::internal
