// A header "VERTICES EDGES [FLAGS [WEIGHTS]]", and then each vertex's line of neighbours, from 1.

#include <fmt/format.h>

#include "core/base/random.h"
#include "core/io/readers/readers.h"
#include "core/io/readers/tables/label_file.h"
#include "core/io/streams/line_reader.h"

namespace lode::internal {
namespace {

class MetisFile {
 public:
  MetisFile(TextSource& source, Reading& reading)
      : lines_(source), reading_(reading), builder_(reading.builder), label_file_(reading, false) {}

  void read() {
    read_header();
    const std::uint64_t header_line = lines_.number();
    for (VertexId vertex = 0; vertex < vertices_; ++vertex) {
      if (!next_line()) {
        lines_.refuse(
            fmt::format("the file ends after {} of its {} vertices; check that it is not cut off",
                        vertex, vertices_));
      }
      read_vertex(vertex);
    }
    while (next_line()) {
      if (!trimmed(lines_.text()).empty()) {
        lines_.refuse(
            "this comes after the last vertex; correct the header, or remove empty lines above, "
            "which stand for isolated vertices");
      }
    }
    if (one_way_ != 0 || ends_ != 2 * edges_) {
      reading_.refuse(
          header_line,
          one_way_ != 0
              ? "some edge is not listed alike at both its ends; list each twice, with one weight"
              : fmt::format("the header announces {} edges, but there are {}; correct it", edges_,
                            ends_ / 2));
    }
    builder_.end_graph("", header_line);
    label_file_.finish();
  }

 private:
  bool next_line() {
    while (lines_.next()) {
      if (!trimmed(lines_.text()).starts_with('%')) return true;
    }
    return false;
  }

  void read_header() {
    std::vector<std::string_view> words;
    while (words.empty() && next_line()) words = split_at_blanks(lines_.text());
    const auto number = [&](std::size_t i, std::uint64_t absent) {
      return i < words.size() ? whole_number(words[i]).value_or(UINT64_MAX) : absent;
    };
    vertices_ = number(0, UINT64_MAX);
    edges_ = number(1, UINT64_MAX);
    const std::uint64_t flags = number(2, 0);
    if (std::max({vertices_, edges_, number(3, 1)}) > kMostIds || words.size() > 4 || flags > 111 ||
        flags % 10 > 1 || flags / 10 % 10 > 1) {
      lines_.refuse(
          fmt::format("this is not a METIS header; write 'VERTICES EDGES [FLAGS [WEIGHTS]]', with "
                      "counts up to {}",
                      kMostIds));
    }
    has_sizes_ = flags >= 100;
    vertex_weights_ = flags / 10 % 10 * number(3, 1);
    has_edge_weights_ = flags % 10 == 1;
    if (vertex_weights_ > 0 || has_edge_weights_) {
      reading_.note(fmt::format("Took the weights as labels; {} and {} leave them out.",
                                option_name("ignore_vertex_labels"),
                                option_name("ignore_edge_labels")));
    }
  }

  std::string_view take_weight(std::string_view& rest) const {
    const std::string_view weight = take_word(rest);
    if (weight.empty()) {
      lines_.refuse(
          "a weight that the header announces is missing; add it, or correct the header's flags");
    }
    return weight;
  }

  void read_vertex(VertexId vertex) {
    std::string_view rest = trimmed(lines_.text());
    if (has_sizes_) take_weight(rest);
    std::string weights;
    for (std::uint64_t i = 0; i < vertex_weights_; ++i) {
      weights.append(i == 0 ? "" : " ").append(take_weight(rest));
    }
    const VertexName name{vertex + 1, {}};
    const bool is_weighed = vertex_weights_ > 0 && reading_.options.vertex_labels_path.empty();
    builder_.add_vertex(
        is_weighed ? builder_.vertex_label(weights) : label_file_.label_of("", name), name,
        lines_.number());
    while (!rest.empty()) {
      const std::string_view word = take_word(rest);
      const std::uint64_t neighbour = whole_number(word).value_or(0);
      if (neighbour == 0 || neighbour > vertices_) {
        lines_.refuse(fmt::format("{} is not a vertex; number them from 1 to {}",
                                  quoted_excerpt(word), vertices_));
      }
      add_end(
          vertex, static_cast<VertexId>(neighbour - 1),
          has_edge_weights_ ? builder_.edge_label(take_weight(rest)) : builder_.no_edge_label());
    }
  }

  // METIS lists each edge at both of its ends. It is added at the later end, when both vertices
  // exist. Its hash is added to one_way_ at one end and subtracted at the other, so a sum other
  // than 0 reveals an edge that is listed only once.
  void add_end(VertexId vertex, VertexId other, LabelId label) {
    const std::uint64_t hash =
        mix_bits(mix_bits(pack_pair(std::min(vertex, other), std::max(vertex, other))) + label);
    if (other != vertex) {
      one_way_ += other > vertex ? hash : -hash;
      ++ends_;
    }
    if (other > vertex) return;
    builder_.add_edge(other, vertex, label, lines_.number());
    if (reading_.options.graph.directed && other != vertex) {
      builder_.add_edge(vertex, other, label, lines_.number());
    }
  }

  LineReader lines_;
  Reading& reading_;
  GraphBuilder& builder_;
  LabelFile label_file_;
  std::uint64_t vertices_ = 0;
  std::uint64_t edges_ = 0;
  bool has_sizes_ = false;
  std::uint64_t vertex_weights_ = 0;
  bool has_edge_weights_ = false;
  std::uint64_t ends_ = 0;
  std::uint64_t one_way_ = 0;
};

}  // namespace

void read_metis(TextSource& source, Reading& reading) { MetisFile(source, reading).read(); }

}  // namespace lode::internal
