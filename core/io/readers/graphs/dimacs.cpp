// DIMACS: comments "c ...", a line "p PROBLEM VERTICES EDGES", edges "e A B", and arcs "a A B".

#include <fmt/format.h>

#include <map>

#include "core/io/readers/readers.h"
#include "core/io/readers/tables/label_file.h"
#include "core/io/streams/line_reader.h"

namespace lode::internal {
namespace {

class Dimacs {
 public:
  Dimacs(TextSource& source, Reading& reading)
      : lines_(source), reading_(reading), builder_(reading.builder) {}

  void read() {
    read_problem();
    const std::uint64_t problem_line = lines_.number();
    while (next_line()) read_item();
    reading_.check_vertex_count(vertices_, edges_.size(), problem_line);
    // Files disagree on whether an edge that is listed both ways counts twice.
    if (edges_.size() != announced_ && edges_.size() != 2 * announced_ &&
        2 * edges_.size() != announced_) {
      reading_.warn(
          problem_line,
          fmt::format(
              "this line announces {} edges, but there are {}; check that the file is not cut off",
              announced_, edges_.size()));
    }
    LabelFile label_file(reading_, false);
    for (VertexId vertex = 0; vertex < vertices_; ++vertex) {
      const VertexName name{vertex + 1, {}};
      const auto value = values_.find(vertex);
      builder_.add_vertex(value != values_.end() ? builder_.vertex_label(value->second)
                                                 : label_file.label_of("", name),
                          name, problem_line);
    }
    for (const auto& [edge, is_arc] : edges_) {
      reading_.add_declared_edge(edge, is_arc, problem_line);
    }
    builder_.end_graph("", problem_line);
    label_file.finish();
    if (has_weights_) {
      reading_.note("Took the numbers after the edges as weights, and left them out.");
    }
    if (!values_.empty()) reading_.note("Took the values on the 'n' lines as the vertex labels.");
  }

 private:
  bool next_line() {
    while (lines_.next_filled()) {
      words_ = split_at_blanks(lines_.text());
      if (words_[0] != "c" && !words_[0].starts_with('%') && !words_[0].starts_with('#')) {
        return true;
      }
    }
    return false;
  }

  void read_problem() {
    if (!next_line() || words_.size() != 4 || words_[0] != "p" || !whole_number(words_[2]) ||
        !whole_number(words_[3])) {
      lines_.refuse("this is not the problem line; write 'p edge VERTICES EDGES'");
    }
    if (words_[1].ends_with("cnf")) {
      lines_.refuse("this is a DIMACS formula, and no graph; check that it is the right file");
    }
    // In a flow problem, "n" lines mark the source and the sink.
    takes_values_ = words_[1] != "max" && words_[1] != "min" && words_[1] != "asn" &&
                    reading_.options.vertex_labels_path.empty();
    vertices_ = whole_number(words_[2]).value_or(0);
    announced_ = whole_number(words_[3]).value_or(0);
    reading_.check_vertex_count(vertices_, announced_, lines_.number());
  }

  std::optional<VertexId> vertex_at(std::size_t i) const {
    const std::uint64_t vertex = i < words_.size() ? whole_number(words_[i]).value_or(0) : 0;
    return vertex >= 1 && vertex <= vertices_ ? std::optional(static_cast<VertexId>(vertex - 1))
                                              : std::nullopt;
  }

  void read_item() {
    // The PACE challenges leave the "e" out.
    const std::size_t first = whole_number(words_[0]) ? 0 : 1;
    const std::optional<VertexId> from = vertex_at(first);
    const std::optional<VertexId> to = vertex_at(first + 1);
    if (words_[0] == "n" && from) {
      if (takes_values_ && words_.size() > 2) values_[*from] = words_[2];
    } else if ((first == 0 || words_[0] == "e" || words_[0] == "a") && from && to) {
      edges_.push_back({{*from, *to, builder_.no_edge_label()}, words_[0] == "a"});
      has_weights_ = has_weights_ || words_.size() > first + 2;
    } else {
      reading_.reject(
          lines_.number(),
          fmt::format("{} is not an edge; write 'e FROM TO', with vertices from 1 to {}",
                      quoted_excerpt(lines_.text()), vertices_));
    }
  }

  LineReader lines_;
  Reading& reading_;
  GraphBuilder& builder_;
  std::vector<std::string_view> words_;
  std::uint64_t vertices_ = 0;
  std::uint64_t announced_ = 0;
  bool takes_values_ = false;
  bool has_weights_ = false;
  std::map<VertexId, std::string> values_;
  std::vector<std::pair<Edge, bool>> edges_;  // Each with whether it is an arc.
};

}  // namespace

void read_dimacs(TextSource& source, Reading& reading) { Dimacs(source, reading).read(); }

}  // namespace lode::internal
