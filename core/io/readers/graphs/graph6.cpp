// nauty's formats, with one graph a line. Each character from '?' to '~' holds six bits. The number
// of vertices comes first, and then a triangle of the adjacency matrix (graph6), the whole of it
// (digraph6, after '&'), or a list of edges (sparse6, after ':').

#include "core/io/readers/graphs/graph6.h"

#include <algorithm>
#include <bit>

#include "core/io/readers/readers.h"
#include "core/io/streams/line_reader.h"

namespace lode::internal {
namespace {

class SixBitText {
 public:
  explicit SixBitText(std::string_view text) : text_(text) {}

  std::uint64_t bits_left() const { return 6 * text_.size() - position_; }
  // Zeros follow the end.
  std::uint64_t take(std::uint64_t bits) {
    std::uint64_t value = 0;
    for (; bits > 0; --bits) {
      value <<= 1;
      if (bits_left() == 0) continue;
      value |= static_cast<std::uint64_t>(text_[position_ / 6] - '?') >> (5 - position_ % 6) & 1;
      ++position_;
    }
    return value;
  }

 private:
  std::string_view text_;
  std::uint64_t position_ = 0;
};

struct Graph6Line {
  char mark;  // '&', ':' or 0.
  std::uint64_t vertices;
  SixBitText body;
};

std::optional<Graph6Line> parse_graph6_start(std::string_view line) {
  const char mark = line.starts_with('&') || line.starts_with(':') ? line[0] : '\0';
  line.remove_prefix(mark == 0 ? 0 : 1);
  const auto holds_bits = [](char c) { return c >= '?' && c <= '~'; };
  const std::size_t tildes = line.starts_with("~~") ? 2 : line.starts_with('~') ? 1 : 0;
  const std::size_t digits = tildes == 0 ? 1 : 3 * tildes;
  if (line.size() < tildes + digits || !std::ranges::all_of(line, holds_bits)) return std::nullopt;
  SixBitText body(line.substr(tildes));
  const std::uint64_t vertices = body.take(6 * digits);
  if (vertices > kMostIds) return std::nullopt;
  const std::uint64_t cells = mark == '&' ? vertices * vertices : vertices * (vertices - 1) / 2;
  if (mark != ':' && body.bits_left() != (cells + 5) / 6 * 6) return std::nullopt;
  return Graph6Line{mark, vertices, body};
}

template <class Add>
void decode_graph6_edges(Graph6Line graph, const Add& add) {
  SixBitText& body = graph.body;
  if (graph.mark != ':') {
    for (std::uint64_t row = 0; row < graph.vertices; ++row) {
      for (std::uint64_t column = 0; column < (graph.mark == '&' ? graph.vertices : row);
           ++column) {
        if (body.take(1) == 1) add(row, column);
      }
    }
    return;
  }
  // Each item is a bit that steps to the next vertex, and either a neighbour or a later vertex.
  const std::uint64_t width = graph.vertices > 1 ? std::bit_width(graph.vertices - 1) : 0;
  for (std::uint64_t vertex = 0; body.bits_left() > width;) {
    vertex += body.take(1);
    const std::uint64_t other = body.take(width);
    if (std::max(vertex, other) >= graph.vertices) return;
    if (other <= vertex) add(other, vertex);
    vertex = std::max(vertex, other);
  }
}

}  // namespace

bool is_spelled_as_graph6(std::string_view line) { return parse_graph6_start(line).has_value(); }

void read_graph6(TextSource& source, Reading& reading) {
  GraphBuilder& builder = reading.builder;
  std::uint64_t characters = 0;
  for (LineReader lines(source); lines.next_filled();) {
    std::string_view text = lines.text();
    if (const std::size_t end = text.find("6<<");
        text.starts_with(">>") && end != std::string_view::npos) {
      text.remove_prefix(end + 3);
    }
    if (text.empty()) continue;
    const std::optional<Graph6Line> graph = parse_graph6_start(text);
    if (!graph) {
      reading.reject(
          lines.number(),
          quoted_excerpt(text) +
              " is no graph in graph6, sparse6 or digraph6; check that it is not cut off");
      continue;
    }
    reading.check_vertex_count(builder.loaded().vertices + graph->vertices,
                               characters += text.size(), lines.number());
    for (VertexId vertex = 0; vertex < graph->vertices; ++vertex) {
      builder.add_vertex(builder.no_vertex_label(), {vertex, {}}, lines.number());
    }
    decode_graph6_edges(*graph, [&](std::uint64_t from, std::uint64_t to) {
      reading.add_declared_edge(
          {static_cast<VertexId>(from), static_cast<VertexId>(to), builder.no_edge_label()},
          graph->mark == '&', lines.number());
    });
    builder.end_graph("", lines.number());
  }
}

}  // namespace lode::internal
