// For each graph: "#id", a vertex count, one label a line, an edge count, and "a b label" lines.

#include <fmt/format.h>

#include "core/io/readers/readers.h"
#include "core/io/streams/line_reader.h"

namespace lode::internal {
namespace {

class CountedLists {
 public:
  CountedLists(TextSource& source, Reading& reading) : lines_(source), builder_(reading.builder) {}

  void read() {
    while (lines_.next_filled()) {
      if (!lines_.text().starts_with('#')) {
        lines_.refuse(
            quoted_excerpt(lines_.text()) +
            " stands where a graph should start; write '#ID' there, or correct the counts above");
      }
      const std::string name = lines_.unquoted(trimmed(lines_.text().substr(1)));
      const std::uint64_t vertices = next_count("the number of vertices");
      for (std::uint64_t vertex = 0; vertex < vertices; ++vertex) {
        builder_.add_vertex(builder_.vertex_label(lines_.unquoted(next_line("a vertex's label"))),
                            {static_cast<VertexId>(vertex), {}}, lines_.number());
      }
      for (std::uint64_t left = next_count("the number of edges"); left > 0; --left) {
        read_edge(vertices);
      }
      builder_.end_graph(name, lines_.number());
    }
  }

 private:
  std::string_view next_line(std::string_view expected) {
    if (!lines_.next_filled()) {
      lines_.refuse(fmt::format(
          "the file ends where {} should follow; check that it is not cut off", expected));
    }
    if (lines_.text().starts_with('#')) {
      lines_.refuse(
          fmt::format("a graph starts where {} should stand; correct the counts above, or quote a "
                      "label that starts with '#'",
                      expected));
    }
    return lines_.text();
  }

  std::uint64_t next_count(std::string_view what) {
    const std::optional<std::uint64_t> count = whole_number(next_line(what));
    if (!count || *count > kMostIds) {
      lines_.refuse(
          fmt::format("{} is not {}; give a whole number up to {}, or correct the count above",
                      quoted_excerpt(lines_.text()), what, kMostIds));
    }
    return *count;
  }

  void read_edge(std::uint64_t vertices) {
    std::string_view rest = next_line("an edge");
    const std::uint64_t from = whole_number(take_word(rest)).value_or(vertices);
    const std::uint64_t to = whole_number(take_word(rest)).value_or(vertices);
    if (from >= vertices || to >= vertices) {
      lines_.refuse(
          fmt::format("{} is not an edge among {} vertices; write 'FROM TO LABEL', with vertices "
                      "numbered from 0",
                      quoted_excerpt(lines_.text()), vertices));
    }
    builder_.add_edge(static_cast<VertexId>(from), static_cast<VertexId>(to),
                      rest.empty() ? builder_.no_edge_label()
                                   : builder_.edge_label(lines_.unquoted(trimmed(rest))),
                      lines_.number());
  }

  LineReader lines_;
  GraphBuilder& builder_;
};

}  // namespace

void read_counted_lists(TextSource& source, Reading& reading) {
  CountedLists(source, reading).read();
}

}  // namespace lode::internal
